package org.evo4j.testkit.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.Network;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * The extension behind {@link WithDevnet}. Register it yourself to use every setting of the builder:
 *
 * <pre>
 * &#64;RegisterExtension
 * static DevnetExtension devnets = DevnetExtension.of(Devnet.builder().port(0).rateLimit(150));
 * </pre>
 */
public final class DevnetExtension implements ParameterResolver, AfterEachCallback {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(DevnetExtension.class);
    private static final Map<Class<?>, Function<Devnet, Object>> PARAMETERS = Map.of(
            Devnet.class,
            devnet -> devnet,
            Network.class,
            Devnet::network,
            TestIdentity.class,
            devnet -> devnet.identity(0));

    private final Function<ExtensionContext, DevnetBuilder> settings;

    DevnetExtension() {
        this(DevnetExtension::fromAnnotation);
    }

    private DevnetExtension(Function<ExtensionContext, DevnetBuilder> settings) {
        this.settings = settings;
    }

    /** Returns an extension that starts each test's network from this builder. */
    public static DevnetExtension of(DevnetBuilder builder) {
        return new DevnetExtension(context -> builder);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return PARAMETERS.containsKey(parameter.getParameter().getType());
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        if (context.getTestMethod().isEmpty()) {
            throw new ParameterResolutionException(
                    "each test has its own devnet, so take it in the test or in @BeforeEach, not in a constructor or @BeforeAll");
        }
        ExtensionContext.Store store = context.getStore(NAMESPACE);
        Devnet devnet = store.get(Devnet.class, Devnet.class);
        if (devnet == null) {
            devnet = settings.apply(context).start();
            store.put(Devnet.class, devnet);
        }
        return requireNonNull(PARAMETERS.get(parameter.getParameter().getType()))
                .apply(devnet);
    }

    // JUnit closes what is in the store only from 5.13 on.
    @Override
    public void afterEach(ExtensionContext context) {
        Devnet devnet = context.getStore(NAMESPACE).remove(Devnet.class, Devnet.class);
        if (devnet != null) {
            devnet.close();
        }
    }

    private static DevnetBuilder fromAnnotation(ExtensionContext context) {
        DevnetBuilder builder = Devnet.builder();
        Stream.iterate(Optional.of(context), Optional::isPresent, each -> each.flatMap(ExtensionContext::getParent))
                .flatMap(each ->
                        AnnotationSupport.findAnnotation(each.flatMap(ExtensionContext::getElement), WithDevnet.class)
                                .stream())
                .findFirst()
                .ifPresent(with -> configure(builder, with, context.getRequiredTestClass()));
        return builder;
    }

    private static void configure(DevnetBuilder builder, WithDevnet with, Class<?> testClass) {
        builder.nodes(with.nodes()).seed(with.seed());
        if (with.protocol() != 0) {
            builder.protocol(with.protocol());
        }
        for (Fault fault : with.faults()) {
            builder.fault(fault, with.faultRate());
        }
        if (!with.contract().isEmpty()) {
            try (InputStream json =
                    testClass.getResourceAsStream("/" + with.contract().replaceFirst("^/", ""))) {
                if (json == null) {
                    throw new ExtensionConfigurationException(
                            "no contract '" + with.contract() + "' is on the class path");
                }
                builder.contract(new String(json.readAllBytes(), UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
