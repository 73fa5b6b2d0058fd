package org.evo4j.spring;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.Outcome;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Passes a client's events to observers that exist only after it, and keeps the first events until then. */
final class LateObservers implements ClientObserver {
    private static final int MOST_HELD = 10_000;

    private final Queue<Consumer<ClientObserver>> held = new LinkedBlockingQueue<>(MOST_HELD);
    private volatile @Nullable List<ClientObserver> observers;

    void begin(List<ClientObserver> ready) {
        observers = ready;
        tellHeld(ready);
    }

    @Override
    public void onAttempt(URI node, String method, Result result, Duration took) {
        tell(observer -> observer.onAttempt(node, method, result, took));
    }

    @Override
    public void onUnknownProtocol(ProtocolVersion protocol) {
        tell(observer -> observer.onUnknownProtocol(protocol));
    }

    @Override
    public void onOutcome(Outcome outcome, Duration took) {
        tell(observer -> observer.onOutcome(outcome, took));
    }

    private void tell(Consumer<ClientObserver> event) {
        List<ClientObserver> ready = observers;
        if (ready == null) {
            held.offer(event);
        } else {
            tellHeld(ready);
            tell(ready, event);
        }
    }

    private void tellHeld(List<ClientObserver> ready) {
        for (var event = held.poll(); event != null; event = held.poll()) {
            tell(ready, event);
        }
    }

    private static void tell(List<ClientObserver> ready, Consumer<ClientObserver> event) {
        for (ClientObserver observer : ready) {
            try {
                event.accept(observer);
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(LateObservers.class).warn("A client observer failed", e);
            }
        }
    }
}
