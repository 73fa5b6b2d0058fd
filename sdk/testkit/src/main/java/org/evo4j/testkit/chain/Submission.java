package org.evo4j.testkit.chain;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.draft.DraftTransition;
import org.evo4j.draft.Drafts;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.ByIdentity;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.IdentityKey;
import org.evo4j.proof.BlockInfo;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.jspecify.annotations.Nullable;

/** Bytes that were broadcast. Nodes share one, so that it is decoded and its signature checked once. */
public final class Submission {
    private static final int ECDSA_SIZE = 65;
    private static final int MAX_TRAILING = 256;
    private static final int BATCH_TAG = 2;
    private static final int BATCH_LENGTH_AT = 34;

    private final Bytes bytes;
    private final Bytes hash;
    private final boolean draftsAllowed;
    private @Nullable SignedTransition signed;
    private @Nullable SignatureChecks signatures;
    private @Nullable BlockInfo checkedAt;
    private @Nullable ConsensusError objection;

    public Submission(byte[] bytes, boolean draftsAllowed) {
        this.draftsAllowed = draftsAllowed;
        this.bytes = Bytes.of(bytes);
        this.hash = Bytes.of(Hashes.sha256(bytes));
    }

    public Bytes bytes() {
        return bytes;
    }

    public Bytes hash() {
        return hash;
    }

    /** Returns the transition, once it has been admitted. Bytes after its end are not part of it. */
    public SignedTransition signed() {
        return requireNonNull(signed);
    }

    /** Returns why a node at this block would not admit it. */
    public @Nullable ConsensusError objection(State state, BlockInfo block) {
        if (!block.equals(checkedAt)) {
            Verdict verdict = Rules.run(state, this, block);
            checkedAt = block;
            objection = verdict.admitted() ? null : verdict.error();
        }
        return objection;
    }

    SignedTransition decode(ProtocolVersion protocol) {
        SignedTransition decoded = signed == null ? decode(bytes.toArray()) : signed;
        signed = decoded;
        if (decoded.kind() != TransitionKind.OTHER
                && decoded.transition() instanceof DraftTransition
                && !(draftsAllowed && protocol.equals(Drafts.PROTOCOL))) {
            throw Refusal.unpaid(
                    ErrorKind.SERIALIZED_OBJECT_PARSING, "this network does not run the draft contract transitions");
        }
        if (decoded.indexOnlyDelete().isPresent() && !protocol.hasIndexOnlyTypesAndArrays()) {
            throw Refusal.unpaid(
                    ErrorKind.SERIALIZED_OBJECT_PARSING, "protocol " + protocol + " has no indexOnly documents");
        }
        decoded.funds().ifPresent(funds -> NewKeys.requireKnownForms(funds.transition(), protocol));
        decoded.token()
                .ifPresent(token -> TokenForm.requireKnown(token.transition().action(), protocol));
        if (decoded.size() < bytes.size() && protocol.refusesTrailingBytes()) {
            throw Refusal.unpaid(ErrorKind.SERIALIZED_OBJECT_PARSING, "bytes follow the end of the transition");
        }
        return decoded;
    }

    /** Decodes bytes that a block has run. */
    public static SignedTransition decode(byte[] bytes) {
        SignedTransition decoded;
        try {
            decoded = SignedTransition.fromBytes(bytes);
        } catch (Evo4jException e) {
            decoded = tryDecode(bytes, Drafts::decode)
                    .or(() -> withoutTrailingBytes(bytes))
                    .orElseThrow(() -> Refusal.unpaid(ErrorKind.SERIALIZED_OBJECT_PARSING, e.getMessage()));
        }
        if (decoded.kind() != TransitionKind.OTHER || decoded.indexOnlyDelete().isPresent()) {
            return decoded;
        }
        Optional<SignedTransition> known =
                decoded.funds().isPresent() || decoded.token().isPresent()
                        ? Optional.of(decoded)
                        : otherWithoutTrailingBytes(bytes);
        if (known.filter(Submission::isSimulated).isPresent()) {
            return known.get();
        }
        throw bytes[0] == BATCH_TAG && (bytes[BATCH_LENGTH_AT] & 0xff) > 1
                ? Refusal.unpaid(ErrorKind.MAX_DOCUMENTS_TRANSITIONS_EXCEEDED, 1)
                : Refusal.unpaid(
                        ErrorKind.SERIALIZED_OBJECT_PARSING,
                        "the simulated network does not run this kind of transition");
    }

    /** There is no Core chain to lock funds on, and only identities withdraw. */
    private static boolean isSimulated(SignedTransition signed) {
        FundsTransition transition = signed.funds().map(SignedFunds::transition).orElse(null);
        return signed.token().isPresent()
                || transition instanceof ByIdentity
                || transition instanceof IdentityCreateFromAddresses
                || transition instanceof IdentityTopUpFromAddresses
                || transition instanceof AddressTransfer;
    }

    private static Optional<SignedTransition> otherWithoutTrailingBytes(byte[] bytes) {
        return IntStream.range(Math.max(1, bytes.length - MAX_TRAILING), bytes.length)
                .mapToObj(end -> Arrays.copyOf(bytes, end))
                .filter(shorter -> SignedFunds.fromBytes(shorter).isPresent()
                        || SignedToken.fromBytes(shorter).isPresent())
                .findFirst()
                .map(SignedTransition::fromBytes);
    }

    /** Tries the last few places where a signature could end. */
    private static Optional<SignedTransition> withoutTrailingBytes(byte[] bytes) {
        return IntStream.range(Math.max(ECDSA_SIZE + 1, bytes.length - MAX_TRAILING), bytes.length)
                .filter(end -> bytes[end - ECDSA_SIZE - 1] == ECDSA_SIZE)
                .boxed()
                .flatMap(end -> tryDecode(Arrays.copyOf(bytes, end), SignedTransition::fromBytes).stream())
                .findFirst();
    }

    private static Optional<SignedTransition> tryDecode(byte[] bytes, Function<byte[], SignedTransition> decoder) {
        try {
            return Optional.of(decoder.apply(bytes));
        } catch (Evo4jException notThat) {
            return Optional.empty();
        }
    }

    boolean isSignedBy(IdentityKey key) {
        return signatures()
                .isBy(
                        key,
                        signed().funds()
                                .map(funds -> funds.signatures().signature())
                                .orElseGet(signed()::signature));
    }

    SignatureChecks signatures() {
        if (signatures == null) {
            signatures = new SignatureChecks(signed().funds()
                    .map(funds -> funds.transition().signableBytes())
                    .or(() -> signed().token().map(token -> token.transition().signableBytes()))
                    .or(() -> signed().indexOnlyDelete().map(IndexOnlyDelete::signableBytes))
                    .orElseGet(() -> signed().transition().signableBytes()));
        }
        return signatures;
    }
}
