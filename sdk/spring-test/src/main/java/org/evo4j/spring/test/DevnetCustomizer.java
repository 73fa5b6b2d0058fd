package org.evo4j.spring.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.signing.Signer;
import org.evo4j.spring.OutboxCustomizer;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.util.FileSystemUtils;

/** Starts a devnet for one application context. Tests with equal settings can share that context. */
record DevnetCustomizer(AutoConfigureDevnet settings) implements ContextCustomizer {
    /** No other network has this id, so an outbox of another is refused rather than emptied. */
    private static final String CHAIN_ID = "evo4j-test";

    private static final String SQLITE = "evo4j.outbox.sqlite";

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
        DefaultListableBeanFactory beans = (DefaultListableBeanFactory) context.getBeanFactory();
        Devnet devnet = start();
        // What is registered first is closed last.
        beans.registerDisposableBean("devnet", devnet::close);
        beans.registerSingleton("devnet", devnet);
        TestIdentity identity = devnet.identity(0);
        Signer signer = identity.signer();
        define(beans, Network.class, devnet.network());
        define(beans, Signer.class, signer);
        define(beans, Author.class, new Author(identity.id(), signer));
        define(beans, OutboxCustomizer.class, OutboxBuilder::startEmpty);
        beans.addBeanPostProcessor(new OnlyTheDevnet());

        Map<String, Object> properties = Map.of(
                "evo4j.identity", identity.id().toString(),
                "evo4j.devnet.contract-id", devnet.contract().id().toString());
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("devnet", properties));
        context.addBeanFactoryPostProcessor(any -> {
            List.of(Network.class, Signer.class, Author.class).forEach(type -> replaceOthers(beans, type));
            if (context.getEnvironment().containsProperty(SQLITE)
                    || beans.getBeanNamesForType(DataSource.class, true, false).length == 0) {
                context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new MapPropertySource(
                                "devnetOutbox",
                                Map.of(SQLITE, temporaryFile(beans).toString())));
            }
        });
    }

    private Devnet start() {
        DevnetBuilder builder = Devnet.builder().chainId(CHAIN_ID).blockTime(Duration.ofMillis(50));
        if (settings.protocol() != 0) {
            builder.protocol(settings.protocol());
        }
        for (Fault fault : settings.faults()) {
            builder.fault(fault, settings.faultRate());
        }
        if (!settings.contract().isEmpty()) {
            try {
                builder.contract(new ClassPathResource(settings.contract().replaceFirst("^classpath:", ""))
                        .getContentAsString(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException("no contract '" + settings.contract() + "' is on the class path", e);
            }
        }
        return builder.start();
    }

    private static String nameOf(Class<?> type) {
        return "devnet" + type.getSimpleName();
    }

    private static <T> void define(DefaultListableBeanFactory beans, Class<T> type, T bean) {
        RootBeanDefinition definition = new RootBeanDefinition(type, () -> bean);
        definition.setPrimary(type != OutboxCustomizer.class);
        beans.registerBeanDefinition(nameOf(type), definition);
    }

    /** Each keeps its name, for whatever injects it by that. */
    private static void replaceOthers(DefaultListableBeanFactory beans, Class<?> type) {
        for (String name : beans.getBeanNamesForType(type, true, false)) {
            if (!name.equals(nameOf(type)) && beans.containsBeanDefinition(name) && !isMadeFromTheDevnet(beans, name)) {
                beans.removeBeanDefinition(name);
                beans.registerAlias(nameOf(type), name);
            }
        }
    }

    private static boolean isMadeFromTheDevnet(DefaultListableBeanFactory beans, String name) {
        return beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                && Stream.ofNullable(definition.getResolvedFactoryMethod())
                        .anyMatch(method -> List.of(method.getParameterTypes()).contains(Devnet.class));
    }

    private static Path temporaryFile(DefaultListableBeanFactory beans) {
        try {
            Path folder = Files.createTempDirectory("evo4j-outbox");
            beans.registerDisposableBean("devnetOutboxFolder", () -> FileSystemUtils.deleteRecursively(folder));
            return folder.resolve("outbox.db");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A test must never write to the network that an application has built into its own client. */
    private static final class OnlyTheDevnet implements BeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            if (bean instanceof PlatformClient client
                    && !client.network().chainId().equals(CHAIN_ID)) {
                client.close();
                throw new IllegalStateException("the bean " + name + " is a client of " + client.network()
                        + "; build it from the Network bean, which @AutoConfigureDevnet replaces");
            }
            return bean;
        }
    }
}
