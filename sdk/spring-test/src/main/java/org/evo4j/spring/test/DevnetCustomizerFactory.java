package org.evo4j.spring.test;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.TestContextAnnotationUtils;

/** Applies {@link AutoConfigureDevnet}. */
final class DevnetCustomizerFactory implements ContextCustomizerFactory {
    @Override
    public @Nullable ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        AutoConfigureDevnet settings =
                TestContextAnnotationUtils.findMergedAnnotation(testClass, AutoConfigureDevnet.class);
        return settings == null ? null : new DevnetCustomizer(settings);
    }
}
