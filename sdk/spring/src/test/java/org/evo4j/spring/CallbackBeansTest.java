package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxListener;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;

@Timeout(8) // less than the time after which a result is repeated from the database
class CallbackBeansTest extends StarterScene {
    /** Waits for a write while the application is still starting. */
    static class Service {
        final Outbox outbox;

        Service(Outbox outbox, Write write) {
            this.outbox = outbox;
            outbox.submit("early", write).outcome().orElseThrow();
        }
    }

    static class Listener implements OutboxListener {
        final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        final Service service;

        Listener(Service service) {
            this.service = service;
        }

        @Override
        public void onSettled(WriteStatus status) {
            heard.add(service.outbox.status(status.key()).orElseThrow().key());
        }
    }

    static class Observer implements ClientObserver {
        final List<String> methods = new CopyOnWriteArrayList<>();

        Observer(PlatformClient client) {
            client.latestBlock();
        }

        @Override
        public void onAttempt(URI node, String method, Result result, Duration took) {
            methods.add(method);
        }
    }

    @Test
    void aListenerMayDependOnTheOutboxAndMissesNothing() {
        application
                .withBean(Write.class, () -> note("early"))
                .withBean(Service.class)
                .withBean(Listener.class)
                .run(context -> {
                    Listener listener = context.getBean(Listener.class);
                    assertThat(listener.heard.take()).isEqualTo("early");

                    context.getBean(Outbox.class).submit("late", note("late"));

                    assertThat(listener.heard.take()).isEqualTo("late");
                });
    }

    @Test
    void soMayAnObserverOnTheClient() {
        application
                .withBean(Observer.class)
                .run(context ->
                        assertThat(context.getBean(Observer.class).methods).hasSize(1));
    }

    @Test
    void aLazyApplicationStillResumesItsWrites() {
        application
                .withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .run(context -> assertThat(context.getBeanFactory().containsSingleton("evo4jOutbox"))
                        .isTrue());
    }
}
