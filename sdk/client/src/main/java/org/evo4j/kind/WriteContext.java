package org.evo4j.kind;

import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.WriteOptions;

/**
 * What checking a request takes, beside the request.
 *
 * @param random gives 32 random bytes
 * @param draftTransitions whether contracts are written with the unreleased transitions
 */
public record WriteContext(
        Identifier authorId,
        WriteOptions options,
        ProtocolVersion protocol,
        ProvedState state,
        Supplier<Bytes> random,
        boolean draftTransitions) {}
