package org.evo4j.client;

import java.net.URI;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.evo4j.Evo4jException;
import org.evo4j.transition.SignedTransition;

/** No node gave a usable answer in time, or none could be found or checked. The call can be repeated on the same client. */
public final class NodesUnavailableException extends Evo4jException {
    private final Map<URI, String> causes;
    private final Optional<SignedTransition> transition;

    /** Creates an error about one call, and about one write if the call was its broadcast. */
    public NodesUnavailableException(String call, Map<URI, String> causes, Optional<SignedTransition> transition) {
        super("no node gave a usable answer to " + call
                + transition
                        .map(signed ->
                                " of " + signed + ", so its outcome is unknown: send the same bytes again, or wait")
                        .orElse("")
                + causes.entrySet().stream()
                        .map(cause -> "; " + cause.getKey() + ": " + cause.getValue())
                        .collect(Collectors.joining()));
        this.causes = Collections.unmodifiableMap(new LinkedHashMap<>(causes));
        this.transition = transition;
    }

    /**
     * Creates an error about a read that failed for want of a list of nodes, or of a quorum's key.
     *
     * @param source why the source of these did not give it
     * @since 0.2.0
     */
    public NodesUnavailableException(String call, Throwable source, Map<URI, String> causes) {
        super(call + " failed through no fault of the nodes: " + source.getMessage(), source);
        this.causes = Collections.unmodifiableMap(new LinkedHashMap<>(causes));
        this.transition = Optional.empty();
    }

    /** Returns the last failure of each node that was tried. */
    public Map<URI, String> causes() {
        return causes;
    }

    /** Returns the write that was being sent, which may have reached a node. */
    public Optional<SignedTransition> transition() {
        return transition;
    }
}
