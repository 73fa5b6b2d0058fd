package org.evo4j.outbox.worker;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.kind.document.DocumentDeleteKind;
import org.evo4j.kind.funds.NonceClosers;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The small writes that spend a nonce. In a contract that is the delete of a document that does not exist, which nodes charge
 * for. Elsewhere it is one of the {@link NonceClosers}.
 */
final class Closers {
    private static final Logger LOG = LoggerFactory.getLogger(Closers.class);

    private Closers() {}

    static Optional<SignedTransition> sign(Step step, long nonce) {
        WriteContext context = step.session.context(WriteOptions.defaults());
        BiFunction<UnsignedWrite, WriteOptions, Optional<SignedTransition>> signing =
                (write, options) -> step.session.sign(write, step.author(), options, nonce, 0, any -> false);
        if (step.lane.isOfAddress()) {
            return signing.apply(NonceClosers.ofAddress(context), context.options());
        }
        if (step.lane.contractId().isPresent()) {
            return step.lane
                    .contractId()
                    .flatMap(context.state()::contract)
                    .flatMap(contract -> DocumentDeleteKind.ofNothing(contract, context))
                    .flatMap(write -> signing.apply(write, context.options()));
        }
        // The key that receives the credits also signs, which shows that they stay within reach.
        for (IdentityKey key : context.state()
                .identity(step.lane.ownerId())
                .map(Identity::publicKeys)
                .orElse(List.of())) {
            try {
                if (KeyRule.forPayments()
                        .objection(key, step.context.engine().time().now())
                        .isEmpty()) {
                    return signing.apply(
                            NonceClosers.ofIdentity(key, context),
                            context.options().withKey(key));
                }
            } catch (SigningException e) {
                LOG.debug("Key {} cannot close a nonce: {}", key.id(), e.getMessage());
            }
        }
        return Optional.empty();
    }
}
