package org.evo4j.outbox.worker;

import java.util.List;
import java.util.NoSuchElementException;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.ValidationException;
import org.evo4j.client.RefusedException;
import org.evo4j.plan.DeltaException;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.signing.SigningException;

/** Tells a failure that concerns one write from one that concerns its whole lane. */
final class WriteFaults {
    private static final List<Class<? extends RuntimeException>> OF_ONE_WRITE = List.of(
            ValidationException.class,
            SigningException.class,
            RefusedException.class,
            DecodeException.class,
            DeltaException.class,
            InvalidQueryException.class,
            UpgradeRequiredException.class,
            IllegalArgumentException.class,
            IllegalStateException.class,
            NoSuchElementException.class,
            ClassCastException.class,
            ArithmeticException.class);

    private WriteFaults() {}

    /** Describes one write's fault. Anything else, such as an outage, is thrown on, and the step is run again later. */
    static String describeOrThrow(RuntimeException failure, ProtocolVersion protocol) {
        if (protocol.isUnknown()
                && (failure instanceof UpgradeRequiredException || failure instanceof DecodeException)) {
            throw UnknownProtocol.pause(protocol, "cannot read the state (" + failure.getMessage() + ")");
        }
        if (OF_ONE_WRITE.stream().noneMatch(type -> type.isInstance(failure))) {
            throw failure;
        }
        return failure instanceof Evo4jException ? String.valueOf(failure.getMessage()) : failure.toString();
    }
}
