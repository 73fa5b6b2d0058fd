package org.evo4j.cli.generator;

import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.evo4j.cli.generator.DocumentModel.Component;
import org.evo4j.cli.generator.DocumentModel.Presence;
import org.evo4j.cli.generator.DocumentModel.RecordType;
import org.evo4j.document.PropertyName;

/** Writes a record, with its constructor and its builder. */
final class RecordSource {
    private RecordSource() {}

    static TypeSpec.Builder of(RecordType record) {
        TypeSpec.Builder source = TypeSpec.recordBuilder(record.name())
                .addModifiers(PUBLIC)
                .addJavadoc(javadoc(record.javadoc(), record, Component::javadoc))
                .recordConstructor(constructor(record));
        BuilderSource.addTo(source, record);
        return source;
    }

    private static MethodSpec constructor(RecordType record) {
        MethodSpec.Builder constructor = MethodSpec.compactConstructorBuilder().addModifiers(PUBLIC);
        for (Component component : record.components()) {
            constructor.addParameter(parameter(component)).addCode(check(component));
        }
        return constructor
                .addJavadoc(javadoc(
                        "Takes every property in order. The builder takes them by name.",
                        record,
                        RecordSource::nullness))
                .build();
    }

    private static ParameterSpec parameter(Component component) {
        ParameterSpec.Builder parameter = ParameterSpec.builder(component.declaredType(), component.name());
        if (!component.name().equals(component.property())) {
            parameter.addAnnotation(AnnotationSpec.builder(PropertyName.class)
                    .addMember("value", JavaText.literal(component.property()))
                    .build());
        }
        return parameter.build();
    }

    private static CodeBlock check(Component component) {
        String name = component.name();
        CodeBlock.Builder code = CodeBlock.builder();
        if (component.presence() == Presence.EMPTY_IF_ABSENT) {
            code.addStatement(
                    "$1N = $2T.requireNonNullElse($1N, $3L)", name, Objects.class, BuilderSource.empty(component));
        } else if (component.presence() == Presence.REQUIRED
                && !component.type().isPrimitive()) {
            code.addStatement(BuilderSource.required(component));
        }
        if (component.type() instanceof ParameterizedTypeName) {
            code.addStatement(
                    component.presence() == Presence.OPTIONAL
                            ? "$1N = $1N == null ? null : $2T.copyOf($1N)"
                            : "$1N = $2T.copyOf($1N)",
                    name,
                    List.class);
        }
        return code.build();
    }

    private static String nullness(Component component) {
        return switch (component.presence()) {
            case REQUIRED -> "required";
            case OPTIONAL -> "null if absent";
            case EMPTY_IF_ABSENT -> "required, and empty if absent";
        };
    }

    private static CodeBlock javadoc(String summary, RecordType record, Function<Component, String> text) {
        return JavaText.javadoc(record.components().stream()
                .map(component -> "\n@param " + component.name() + " " + text.apply(component))
                .collect(Collectors.joining("", summary + "\n", "")));
    }
}
