package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.evo4j.Network;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.actuate.health.Status;
import org.springframework.boot.actuate.health.StatusAggregator;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

@Timeout(30)
class OutboxHealthTest {
    private final Devnet devnet =
            Devnet.builder().port(0).blockTime(Duration.ofMillis(20)).start();
    private final TestIdentity identity = devnet.identity(0);

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        devnet.close();
    }

    private ApplicationContextRunner application(Network network, Signer signer, String... properties) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(Evo4jAutoConfiguration.class))
                .withBean(Network.class, () -> network)
                .withBean(Signer.class, () -> signer)
                .withBean(MeterRegistry.class, SimpleMeterRegistry::new)
                .withPropertyValues(
                        "evo4j.identity=" + identity.id(), "evo4j.outbox.sqlite=" + folder.resolve("outbox.db"))
                .withPropertyValues(properties);
    }

    private WriteHandle submit(ApplicationContext context) {
        return context.getBean(Outbox.class)
                .submit(
                        "a",
                        Write.create(devnet.contract()
                                .documentType("note")
                                .newDocument(identity.id(), Map.of("message", "a"))));
    }

    private static Health health(ApplicationContext context, String name) {
        return context.getBean(name + "HealthIndicator", HealthIndicator.class).health();
    }

    private static Health awaitPause(ApplicationContext context) throws InterruptedException {
        while (health(context, "evo4jOutbox").getStatus().equals(Status.UP)) {
            Thread.sleep(20);
        }
        return health(context, "evo4jOutbox");
    }

    @Test
    void aPauseShowsUntilItsCureAndLeavesTheApplicationUp() {
        devnet.setBalance(identity.id(), 7);
        application(devnet.network(), identity.signer()).run(context -> {
            WriteHandle handle = submit(context);
            Health paused = awaitPause(context);

            assertThat(paused.getStatus().getCode()).isEqualTo("PAUSED");
            assertThat(StatusAggregator.getDefault().getAggregateStatus(Status.UP, paused.getStatus()))
                    .isEqualTo(Status.UP);
            assertThat(paused.getDetails().get("pauses"))
                    .asInstanceOf(InstanceOfAssertFactories.LIST)
                    .singleElement(InstanceOfAssertFactories.MAP)
                    .containsEntry("identityId", identity.id().toString())
                    .containsEntry("contractId", devnet.contract().id().toString())
                    .containsEntry("reason", "no-credits")
                    .containsKeys("detail", "since");
            assertThat(paused.getDetails())
                    .containsEntry(
                            "lowBalances",
                            List.of(Map.of("identityId", identity.id().toString(), "credits", 7L)));
            MeterRegistry registry = context.getBean(MeterRegistry.class);
            assertThat(registry.get("evo4j.outbox.paused")
                            .tag("reason", "no-credits")
                            .gauge()
                            .value())
                    .isEqualTo(1);
            assertThat(registry.get("evo4j.outbox.balance").gauge().value()).isEqualTo(7);

            devnet.setBalance(identity.id(), Devnet.STARTING_BALANCE);
            handle.outcome().orElseThrow();
            Health cured = health(context, "evo4jOutbox");
            assertThat(cured.getStatus()).isEqualTo(Status.UP);
            assertThat(cured.getDetails()).containsEntry("pauses", List.of()).containsEntry("lowBalances", List.of());
        });
    }

    @Test
    void aLowBalanceAloneIsStillUp() {
        application(devnet.network(), identity.signer(), "evo4j.outbox.low-balance=" + 2 * Devnet.STARTING_BALANCE)
                .run(context -> {
                    submit(context).outcome().orElseThrow();
                    Health health = health(context, "evo4jOutbox");
                    assertThat(health.getStatus()).isEqualTo(Status.UP);
                    assertThat(health.getDetails().get("lowBalances").toString())
                            .contains(identity.id().toString());
                });
    }

    @Test
    void aStrictApplicationPausesOnAnUnknownProtocol() {
        devnet.upgradeTo(16);
        application(devnet.network(), identity.signer(), "evo4j.strict-protocol=true")
                .run(context -> {
                    submit(context);
                    assertThat(awaitPause(context).toString()).contains("upgrade-needed");
                    assertThat(context.getBean(MeterRegistry.class)
                                    .get("evo4j.client.protocol.unknown")
                                    .gauge()
                                    .value())
                            .isEqualTo(1);
                });
    }

    @Test
    @Timeout(15) // less than the default of the property
    void aSignerThatHangsPausesAfterItsTimeout() {
        Signer hanging = digest -> {
            new CountDownLatch(1).await();
            return digest;
        };
        application(devnet.network(), hanging, "evo4j.outbox.signer-timeout=2s").run(context -> {
            submit(context);
            assertThat(awaitPause(context).toString()).contains("signer-failing", "in time");
        });
    }

    @Test
    void whatASignerThrowsDoesNotShow() {
        Signer failing = digest -> {
            throw new IllegalStateException("the PIN hunter2 is wrong");
        };
        application(devnet.network(), failing).run(context -> {
            submit(context);
            assertThat(awaitPause(context).toString())
                    .contains("signer-failing")
                    .doesNotContain("hunter2");
        });
    }

    @Test
    void credentialsInANodesAddressDoNotShow() {
        String node = devnet.network().addresses().get(0).getAuthority();
        Network network = devnet.network()
                .withAddresses(List.of(URI.create("http://me:hunter2@" + node + "/hunter2?key=hunter2")));
        devnet.fault(Fault.UNREACHABLE, 1);
        application(network, identity.signer(), "evo4j.retry.max-attempts=1", "evo4j.retry.node-backoff=10ms")
                .run(context -> {
                    submit(context);
                    assertThat(awaitPause(context).toString())
                            .contains("no-nodes", node)
                            .doesNotContain("hunter2");
                    assertThat(health(context, "evo4j").toString())
                            .contains("DOWN", node)
                            .doesNotContain("hunter2");
                });
    }
}
