package org.evo4j.client.prepare;

import java.util.List;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.TimeSource;
import org.evo4j.client.Author;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.state.StateReader;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.identity.IdentityKey;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.SigningException;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.transition.SignedTransition;

/** Finds the identity key that an author's signer stands for. Cached keys that do not fit are read again, since one may have been added. */
public final class KeyChooser {
    private final StateReader state;
    private final TimeSource time;
    private final Author author;
    private final WriteOptions options;
    private final Supplier<CallDeadline> deadline;
    private final boolean catchesUp;

    /** Signs with the chosen key, as {@link TransitionSigner} does. */
    public interface Chosen {
        SignedTransition sign(UnsignedWrite.Body transition, Bytes salt);
    }

    /** {@code catchesUp} is whether a failure is final, so that it must not rest on a node that is behind. */
    public KeyChooser(
            StateReader state,
            TimeSource time,
            Author author,
            WriteOptions options,
            Supplier<CallDeadline> deadline,
            boolean catchesUp) {
        this.state = state;
        this.time = time;
        this.author = author;
        this.options = options;
        this.deadline = deadline;
        this.catchesUp = catchesUp;
    }

    public Chosen choose(KeyRule rule) {
        Chosen chosen = namingIdentity(() -> find(rule));
        return (transition, salt) -> namingIdentity(() -> chosen.sign(transition, salt));
    }

    private <T> T namingIdentity(Supplier<T> step) {
        try {
            return step.get();
        } catch (SigningException e) {
            throw e.of(author.id());
        }
    }

    private Chosen find(KeyRule rule) {
        if (options.key().isPresent()) {
            return among(List.of(options.key().get()), rule);
        }
        try {
            List<IdentityKey> known = state.keys(author.id(), deadline.get());
            Chosen signer = among(known, rule);
            return (transition, salt) -> {
                try {
                    return signer.sign(transition, salt);
                } catch (SigningException e) {
                    // Without a cause the signer did answer, perhaps with a key that is new.
                    List<IdentityKey> keys = e.getCause() == null ? readAgain() : known;
                    if (keys.equals(known)) {
                        throw e;
                    }
                    return among(keys, rule).sign(transition, salt);
                }
            };
        } catch (SigningException | RefusedException e) {
            return among(readAgain(), rule);
        }
    }

    /** Whether the signer holds a key that fails this rule but serves other writes. The signature that shows it is thrown away. */
    public boolean holdsOtherKey(UnsignedWrite write, long nonce) {
        List<IdentityKey> others = state.keys(author.id(), deadline.get()).stream()
                .filter(key -> write.keyRule().objection(key, time.now()).isPresent())
                .toList();
        List<KeyRule> rulesInLane =
                write.lane().contractId().isPresent() && write.token().isEmpty()
                        ? List.of(KeyRule.weakest())
                        : List.of(KeyRule.weakest(), KeyRule.forPayments(), KeyRule.forKeyUpdate());
        return rulesInLane.stream().anyMatch(rule -> {
            try {
                write.builder()
                        .build(nonce, 0)
                        .sign(TransitionSigner.choose(author.signer(), others, rule, time.now()), Bytes.EMPTY);
                return true;
            } catch (SigningException none) {
                return false;
            }
        });
    }

    private List<IdentityKey> readAgain() {
        state.forgetKeys(author.id());
        if (catchesUp) {
            state.catchUp(deadline.get());
        }
        return state.keys(author.id(), deadline.get());
    }

    private Chosen among(List<IdentityKey> keys, KeyRule rule) {
        List<IdentityKey> chosen = options.keyId().isEmpty()
                ? keys
                : keys.stream()
                        .filter(key -> key.id() == options.keyId().getAsLong())
                        .toList();
        if (chosen.isEmpty() && options.keyId().isPresent()) {
            throw new RefusedException(
                    ConsensusError.of(
                            ErrorKind.MISSING_PUBLIC_KEY, options.keyId().getAsLong()),
                    author.id());
        }
        TransitionSigner signer = TransitionSigner.choose(author.signer(), chosen, rule, time.now());
        return (transition, salt) -> transition.sign(signer, salt);
    }
}
