package org.evo4j.verify;

import java.util.function.Function;

/** One question about the state: the queries that it needs proved, and the reading of their answers. */
@FunctionalInterface
public interface Claim<T> {
    T read(Evidence evidence);

    default <R> Claim<R> map(Function<? super T, ? extends R> mapper) {
        return evidence -> mapper.apply(read(evidence));
    }
}
