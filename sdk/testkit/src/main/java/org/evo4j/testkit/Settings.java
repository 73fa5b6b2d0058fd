package org.evo4j.testkit;

import java.time.Duration;
import org.evo4j.ProtocolVersion;

/** What {@link DevnetBuilder} decided. A rate limit of 0 is none. */
record Settings(
        int nodes,
        ProtocolVersion protocol,
        long seed,
        String chainId,
        Duration blockTime,
        Duration waitLimit,
        int rateLimit,
        boolean gatewayLimits,
        int cacheSize,
        int historyLimit,
        boolean virtualTime,
        boolean draftTransitions) {}
