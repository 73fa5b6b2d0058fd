package org.evo4j.testkit.junit;

import static org.assertj.core.api.Assertions.assertThat;

import org.evo4j.Network;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DevnetExtensionTest {
    @Nested
    @WithDevnet(nodes = 2, protocol = 12)
    class Annotated {
        private Devnet seenBefore;

        @BeforeEach
        void remember(Devnet devnet) {
            seenBefore = devnet;
            assertThat(devnet.chain().height()).isEqualTo(1);
            devnet.produceBlock();
        }

        @Test
        void aTestAndItsSetUpShareOneFreshNetwork(Devnet devnet, Network network, TestIdentity identity) {
            assertThat(devnet).isSameAs(seenBefore);
            assertThat(network.addresses()).hasSize(2);
            assertThat(devnet.chain().block().protocol().number()).isEqualTo(12);
            assertThat(devnet.chain().balance(identity.id())).isEqualTo(Devnet.STARTING_BALANCE);
        }

        @Test
        @WithDevnet(contract = "tasks.json", faults = Fault.DROP)
        void aMethodsAnnotationReplacesTheClasss(Devnet devnet) {
            assertThat(devnet.nodes()).hasSize(3);
            assertThat(devnet.contract().documentSchemas()).containsOnlyKeys("task");
        }
    }

    @Nested
    class Registered {
        @RegisterExtension
        final DevnetExtension devnets = DevnetExtension.of(Devnet.builder().chainId("mine"));

        @Test
        void usesItsBuilder(Network network) {
            assertThat(network.chainId()).isEqualTo("mine");
        }
    }

    @AfterAll
    static void everyNetworkWasClosed() {
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("evo4j-devnet"));
    }
}
