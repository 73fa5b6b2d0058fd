package org.evo4j.client.node;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.NodesUnavailableException;
import org.jspecify.annotations.Nullable;

/** Why the attempts of one call have failed so far, and the error that they add up to. */
final class FailedAttempts {
    /** One node's word is not enough, since it may be behind or lie. */
    private static final int REFUSALS_NEEDED = 3;

    private final String call;
    private final Map<URI, NodeFailure> failures = new LinkedHashMap<>();
    private @Nullable Evo4jException noNodes;

    FailedAttempts(String call) {
        this.call = call;
    }

    void noNodes(Evo4jException cause) {
        noNodes = cause;
    }

    /** Throws once so many of a network's nodes have failed in the same way that others would too. */
    void add(URI node, NodeFailure failure, NodePool pool) {
        failures.merge(node, failure, (earlier, last) -> last.kind() == NodeFailure.Kind.CUT_SHORT ? earlier : last);
        // A faulty node can send what looks like a newer format.
        if (failure.getCause() instanceof UpgradeRequiredException upgrade
                && nodes(NodeFailure.Kind.NEWER_FORMAT).size() >= Math.min(pool.size(), NodePool.WORKING_SET)) {
            throw upgrade.in(call);
        }
        List<URI> refusers = nodes(NodeFailure.Kind.REFUSED);
        if (refusers.size() >= Math.min(pool.size(), REFUSALS_NEEDED)
                || (refusers.size() > 1 && pool.allHaveFailedBut(refusers))) {
            throw refusal();
        }
    }

    List<URI> nodes(NodeFailure.Kind kind) {
        return failures.keySet().stream()
                .filter(node -> failureOf(node).kind() == kind)
                .toList();
    }

    /** The error of a call that has run out of time or attempts. */
    Evo4jException error() {
        if (nodes(NodeFailure.Kind.REFUSED).size() > 1) {
            return refusal();
        }
        Map<URI, String> causes = new LinkedHashMap<>();
        failures.forEach((address, failure) -> causes.put(address, failure.describe()));
        NodesUnavailableException error = failedSource()
                .map(source -> new NodesUnavailableException(call, source, causes))
                .orElseGet(() -> new NodesUnavailableException(
                        causes.isEmpty() ? call + " before the deadline" : call, causes, Optional.empty()));
        failures.values().forEach(error::addSuppressed);
        return error;
    }

    /** A node can make up a quorum, so the source of keys is named only if most nodes' answers lacked a key. */
    private Optional<Throwable> failedSource() {
        List<URI> unverified = nodes(NodeFailure.Kind.NO_QUORUM_KEY);
        if (2 * unverified.size() > failures.size()) {
            return Optional.ofNullable(failureOf(unverified.get(0)).getCause());
        }
        return Optional.ofNullable(failures.isEmpty() ? noNodes : null);
    }

    private RefusedRequestException refusal() {
        List<String> reasons = nodes(NodeFailure.Kind.REFUSED).stream()
                .map(node -> failureOf(node).describe())
                .toList();
        return new RefusedRequestException(
                call,
                Collections.max(reasons, Comparator.comparingInt(reason -> Collections.frequency(reasons, reason))));
    }

    private NodeFailure failureOf(URI node) {
        return requireNonNull(failures.get(node));
    }
}
