package org.evo4j.outbox.worker;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Identity;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.kind.document.DocumentDeleteKind;
import org.evo4j.kind.funds.NonceClosers;
import org.evo4j.kind.token.TokenClosers;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The small writes that spend a nonce. In a contract that is the delete of a document that does not exist, or one of the {@link TokenClosers}, which nodes charge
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
        List<Supplier<Optional<SignedTransition>>> ways = new ArrayList<>();
        if (step.lane.contractId().isPresent()) {
            step.lane.contractId().flatMap(context.state()::contract).stream()
                    .flatMap(contract -> Stream.concat(
                            DocumentDeleteKind.ofNothing(contract, context).stream(),
                            TokenClosers.of(contract, context).stream()))
                    .forEach(write -> ways.add(() -> signing.apply(write, context.options())));
        } else {
            // The key that receives the credits also signs, which shows that they stay within reach.
            context.state().identity(step.lane.ownerId()).map(Identity::publicKeys).orElse(List.of()).stream()
                    .filter(key -> KeyRule.forPayments()
                            .objection(key, step.context.engine().time().now())
                            .isEmpty())
                    .forEach(key -> ways.add(() -> signing.apply(
                            NonceClosers.ofIdentity(key, context),
                            context.options().withKey(key))));
        }
        for (Supplier<Optional<SignedTransition>> way : ways) {
            try {
                return way.get();
            } catch (SigningException e) {
                LOG.debug("One way to close nonce {} lacks its key: {}", nonce, e.getMessage());
            }
        }
        return Optional.empty();
    }
}
