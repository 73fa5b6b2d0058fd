package org.evo4j.client.engine;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.evo4j.Network;
import org.evo4j.TimeSource;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.delivery.Courier;
import org.evo4j.client.delivery.Delivery;
import org.evo4j.client.delivery.History;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.prepare.ContractDrafts;
import org.evo4j.client.prepare.NonceBook;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.state.StateReader;
import org.jspecify.annotations.Nullable;

/** The parts of one client. */
public record Engine(
        Network network,
        RetryPolicy policy,
        TimeSource time,
        Calls calls,
        StateReader state,
        NonceBook nonces,
        History history,
        Courier courier,
        Preparer preparer,
        ContractDrafts contractDrafts,
        Delivery delivery) {

    private static volatile @Nullable Function<PlatformClient, Engine> access;

    /** The client lends its engine this way, so that its own API need not show it. */
    public static void register(Function<PlatformClient, Engine> accessor) {
        access = accessor;
    }

    public static Engine of(PlatformClient client) {
        return requireNonNull(access).apply(client);
    }

    public CallDeadline deadline(RetryPolicy policy) {
        return CallDeadline.start(policy, time);
    }
}
