package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.signing.Signer;
import org.evo4j.support.Checkout;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class PropertiesTest {
    private final Devnet devnet = Devnet.builder().start();
    private final ApplicationContextRunner bare =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(Evo4jAutoConfiguration.class));
    private final ApplicationContextRunner runner =
            bare.withBean(Network.class, devnet::network).withPropertyValues("evo4j.outbox.enabled=false");

    @AfterEach
    void stop() {
        devnet.close();
    }

    @Test
    void thereIsNoDefaultNetworkOrDatabase() {
        bare.run(context -> assertThat(context).getFailure().hasMessageContaining("set evo4j.network"));
        bare.withBean(Network.class, devnet::network)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("evo4j.outbox.sqlite"));
    }

    @Test
    void theClientAloneNeedsNeitherMicrometerNorHealth() {
        runner.withClassLoader(new FilteredClassLoader("io.micrometer", "org.springframework.boot.actuate"))
                .withPropertyValues("evo4j.retry.max-attempts=2")
                .run(context -> {
                    assertThat(context)
                            .doesNotHaveBean(Outbox.class)
                            .doesNotHaveBean(Author.class)
                            .doesNotHaveBean("evo4jHealthIndicator");
                    devnet.fault(Fault.UNREACHABLE, 1);
                    assertThatThrownBy(context.getBean(PlatformClient.class)::latestBlock)
                            .isInstanceOf(NodesUnavailableException.class);
                    assertThat(devnet.chain().requests()).isEqualTo(2);
                });
    }

    @Test
    void aSignerBeanStandsInForTheKey() {
        Signer signer = devnet.identity(0).signer();
        ApplicationContextRunner named =
                runner.withPropertyValues("evo4j.identity=" + devnet.identity(0).id());
        named.withBean(Signer.class, () -> signer)
                .run(context ->
                        assertThat(context.getBean(Author.class).signer()).isSameAs(signer));
        named.run(context -> assertThat(context).getFailure().hasMessageContaining("evo4j.key or a Signer bean"));
    }

    @Test
    void aMistypedKeyIsNotRepeated() {
        String key = devnet.identity(0).privateKeyWif().substring(1);
        runner.withPropertyValues("evo4j.identity=" + devnet.identity(0).id(), "evo4j.key=" + key)
                .run(context -> {
                    StringWriter trace = new StringWriter();
                    context.getStartupFailure().printStackTrace(new PrintWriter(trace));
                    assertThat(trace.toString()).contains("evo4j.key is wrong").doesNotContain(key);
                });
    }

    @Test
    void everyPropertyIsDescribedForEditorsAndInTheManual() throws IOException {
        Value metadata =
                Json.parse(Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json")));
        String manual = Files.readString(Checkout.root().resolve("docs/spring-reference.md"));
        assertThat(metadata.get("properties").orElseThrow().asList())
                .hasSizeGreaterThan(20)
                .allSatisfy(property -> {
                    assertThat(property.get("description")).isPresent();
                    assertThat(manual)
                            .contains("`"
                                    + property.get("name")
                                            .flatMap(Value::asText)
                                            .orElseThrow() + "`");
                });
    }
}
