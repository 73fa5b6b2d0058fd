package org.evo4j.verify;

import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.grove.Element;
import org.evo4j.grove.GroveProof;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.proof.InvalidProofException;
import org.jspecify.annotations.Nullable;

/**
 * A proof whose root the quorum has signed. What goes wrong in here is the node's fault, and becomes an {@link
 * InvalidProofException}. What then fails to decode is the chain's own content, and stays a {@link DecodeException}.
 */
public final class Evidence {
    private final GroveProof proof;
    private final byte @Nullable [] companion;
    private final ProtocolVersion protocol;

    private Evidence(GroveProof proof, byte @Nullable [] companion, ProtocolVersion protocol) {
        this.proof = proof;
        this.companion = companion;
        this.protocol = protocol;
    }

    static Evidence parse(byte[] bytes, byte @Nullable [] companion, ProtocolVersion protocol) {
        GroveProof proof = blamingTheNode(protocol, () -> GroveProof.parse(bytes));
        if (proof.hasOldEnvelope() && !protocol.usesOldProofEnvelope()) {
            throw new InvalidProofException(
                    "the proof has the old envelope, which protocol " + protocol + " never sends");
        }
        return new Evidence(proof, companion, protocol);
    }

    Bytes root() {
        return proof.root();
    }

    /** The signed version, which alone decides between paths. */
    ProtocolVersion protocol() {
        return protocol;
    }

    Matches answer(PathQuery query) {
        return blamingTheNode(protocol, () -> proof.answer(query));
    }

    /** Unless {@link #bindsTrees()}, a result that is a tree with a root key is not proved. */
    Matches answerWithTrees(PathQuery query) {
        return blamingTheNode(protocol, () -> proof.answerWithTrees(query));
    }

    boolean bindsTrees() {
        return !proof.hasOldEnvelope();
    }

    Matches answerPart(PathQuery query) {
        return blamingTheNode(protocol, () -> proof.answerPart(query));
    }

    /** The second proof of an answer that has two. It has no signature of its own, so its root must be this one. */
    Evidence companion() {
        if (companion == null) {
            throw new InvalidProofException("the answer lacks its second proof");
        }
        Evidence second = parse(companion, null, protocol);
        if (!second.root().equals(root())) {
            throw new InvalidProofException("the answer's second proof is of another state");
        }
        return second;
    }

    static Optional<Matches.Match> first(Matches matches) {
        return matches.found().stream().findFirst();
    }

    /** A value on the way down would make what lies below it look absent. */
    static void requireNotInPlaceOfTree(Matches.Match match) {
        if (match.inPlaceOfTree()) {
            throw new InvalidProofException("the proof shows a value where a tree belongs, at " + match.path());
        }
    }

    static byte[] bytes(Matches.Match match) {
        if (match.element() instanceof Element.Item item && !match.inPlaceOfTree()) {
            return item.value().toArray();
        }
        throw new DecodeException(
                "the state has no stored value at " + match.path() + " in the layout that was expected");
    }

    private static <T> T blamingTheNode(ProtocolVersion protocol, Supplier<T> check) {
        try {
            return check.get();
        } catch (DecodeException e) {
            throw new InvalidProofException(String.valueOf(e.getMessage()), e);
        } catch (UpgradeRequiredException e) {
            if (protocol.mayHaveUnknownProofForms()) {
                throw e;
            }
            throw new InvalidProofException("invalid proof for protocol " + protocol + ": " + e.getMessage(), e);
        }
    }
}
