package org.evo4j.spring;

import java.util.List;
import java.util.Optional;
import org.evo4j.client.ClientObserver;
import org.evo4j.outbox.OutboxListener;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;

/**
 * The application's listeners and observers. They are looked up after its start-up, so that they may depend on the outbox
 * and the client. Listeners are let go when it begins to close, so that none takes a result while it is being destroyed.
 */
final class CallbackBeans implements ApplicationListener<ApplicationContextEvent> {
    private final ApplicationContext context;
    private final LateObservers observers = new LateObservers();
    private volatile @Nullable List<OutboxListener> listeners;

    CallbackBeans(ApplicationContext context) {
        this.context = context;
    }

    ClientObserver observer() {
        return observers;
    }

    Optional<List<OutboxListener>> listeners() {
        return Optional.ofNullable(listeners);
    }

    @Override
    public void onApplicationEvent(ApplicationContextEvent event) {
        // The actuator's child context sends its events here too.
        if (!event.getApplicationContext().equals(context)) {
            return;
        }
        if (event instanceof ContextRefreshedEvent) {
            observers.begin(context.getBeanProvider(ClientObserver.class)
                    .orderedStream()
                    .toList());
            listeners = context.getBeanProvider(OutboxListener.class)
                    .orderedStream()
                    .toList();
        } else if (event instanceof ContextClosedEvent) {
            listeners = null;
        }
    }
}
