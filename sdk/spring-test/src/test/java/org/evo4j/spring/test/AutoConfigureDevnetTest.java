package org.evo4j.spring.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.context.TestContextManager;

/** Runs small test classes as Spring's JUnit extension would. */
class AutoConfigureDevnetTest {
    private static final String SHARED = "jdbc:h2:mem:shared;DB_CLOSE_DELAY=-1";
    private static final Network ELSEWHERE = Network.of("elsewhere", 106)
            .withAddresses(List.of(URI.create("inprocess://nowhere")))
            .withQuorumKeys(QuorumKeys.fixed(Map.of()));

    @Configuration
    @EnableAutoConfiguration
    static class Plain {}

    @Configuration
    static class OwnBeans {
        @Bean
        Network production() {
            throw new AssertionError("the application's network");
        }

        @Bean
        Signer kms() {
            throw new AssertionError("the application's signer");
        }

        @Bean
        Author treasury() {
            throw new AssertionError("the application's author");
        }

        @Bean
        Author customer(Devnet devnet) {
            return new Author(devnet.identity(1).id(), devnet.identity(1).signer());
        }
    }

    @Configuration
    static class OwnClient {
        @Bean
        PlatformClient client() {
            return PlatformClient.connect(ELSEWHERE);
        }
    }

    @SpringBootTest(
            classes = Plain.class,
            properties = {"spring.datasource.url=" + SHARED, "spring.datasource.username=sa", "evo4j.key=wrong"})
    @AutoConfigureDevnet
    static class OnASharedDatabase {}

    @SpringBootTest(classes = Plain.class)
    @AutoConfigureDevnet(protocol = 13)
    static class OnItsOwnDatabase {}

    @SpringBootTest(classes = OwnBeans.class)
    @AutoConfigureDevnet
    static class WithOwnBeansAndNoDatabase {}

    @SpringBootTest(classes = OwnClient.class)
    @AutoConfigureDevnet
    static class WithOwnClient {}

    private static ApplicationContext run(Class<?> test, Consumer<ApplicationContext> body) throws Exception {
        TestContextManager manager = new TestContextManager(test);
        manager.beforeTestClass();
        ApplicationContext context = manager.getTestContext().getApplicationContext();
        body.accept(context);
        manager.afterTestClass();
        return context;
    }

    private static void assertWritesAfresh(ApplicationContext context) {
        Devnet devnet = context.getBean(Devnet.class);
        Identifier author = context.getBean(Author.class).id();
        Write note =
                Write.create(devnet.contract().documentType("note").newDocument(author, Map.of("message", "hello")));

        context.getBean(Outbox.class).submit("key", note).outcome().orElseThrow();

        assertThat(devnet.chain().executed()).hasSize(1);
        assertThat(context.getEnvironment().getProperty("evo4j.devnet.contract-id"))
                .isEqualTo(devnet.contract().id().toString());
    }

    @Test
    void aSecondRunOnTheSameDatabaseStartsAfreshButAnotherNetworksOutboxIsKept() throws Exception {
        ApplicationContext first = run(OnASharedDatabase.class, AutoConfigureDevnetTest::assertWritesAfresh);
        ApplicationContext second = run(OnASharedDatabase.class, AutoConfigureDevnetTest::assertWritesAfresh);
        assertThat(second).isNotSameAs(first);

        JdbcTemplate sql = new JdbcTemplate(new DriverManagerDataSource(SHARED, "sa", ""));
        sql.update("UPDATE evo4j_outbox SET network = 'evo1 (quorum type 4)'");
        assertThatThrownBy(() -> run(OnASharedDatabase.class, context -> {}))
                .hasStackTraceContaining("belongs to network evo1");
        assertThat(sql.queryForList("SELECT write_key FROM evo4j_writes", String.class))
                .containsExactly("key");
    }

    @Test
    void aContextWithADatabaseOfItsOwnIsKept() throws Exception {
        ApplicationContext first = run(OnItsOwnDatabase.class, AutoConfigureDevnetTest::assertWritesAfresh);

        assertThat(run(OnItsOwnDatabase.class, context -> {})).isSameAs(first);
        assertThat(first.getBean(PlatformClient.class).latestBlock().protocol().number())
                .isEqualTo(13);
    }

    @Test
    void theApplicationsOwnNetworkAndKeysAreNeverUsed() throws Exception {
        ApplicationContext context = run(WithOwnBeansAndNoDatabase.class, AutoConfigureDevnetTest::assertWritesAfresh);

        Devnet devnet = context.getBean(Devnet.class);
        assertThat(context.getBean("treasury", Author.class).id())
                .isEqualTo(devnet.identity(0).id());
        assertThat(context.getBean("customer", Author.class).id())
                .isEqualTo(devnet.identity(1).id());
    }

    @Test
    void aClientOfAnotherNetworkIsRefused() {
        assertThatThrownBy(() -> run(WithOwnClient.class, context -> {}))
                .hasStackTraceContaining("build it from the Network bean");
    }
}
