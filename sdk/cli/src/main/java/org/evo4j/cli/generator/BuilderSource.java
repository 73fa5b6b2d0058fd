package org.evo4j.cli.generator;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.math.BigInteger;
import java.util.Objects;
import org.evo4j.cli.generator.DocumentModel.Component;
import org.evo4j.cli.generator.DocumentModel.Presence;
import org.evo4j.cli.generator.DocumentModel.RecordType;

/** Writes a record's builder. Code that uses it still compiles after the contract gains an optional property. */
final class BuilderSource {
    private final RecordType record;
    private final ClassName builder;

    private BuilderSource(RecordType record) {
        this.record = record;
        this.builder = record.name().nestedClass(JavaNames.BUILDER);
    }

    static void addTo(TypeSpec.Builder source, RecordType record) {
        BuilderSource writer = new BuilderSource(record);
        source.addMethod(writer.start()).addMethod(writer.copy()).addType(writer.type());
    }

    /** Returns the expression for an object without members. */
    static CodeBlock empty(Component object) {
        return CodeBlock.of("$T.builder().build()", object.type());
    }

    /** Returns the expression that gives a component's value, or throws if it has none. */
    static CodeBlock required(Component component) {
        return CodeBlock.of(
                "$T.requireNonNull($N, $S)", Objects.class, component.name(), component.name() + " is required");
    }

    private MethodSpec start() {
        return MethodSpec.methodBuilder("builder")
                .addJavadoc("Starts with no properties.\n\n@return a new builder\n")
                .addModifiers(PUBLIC, STATIC)
                .returns(builder)
                .addStatement("return new $T()", builder)
                .build();
    }

    private MethodSpec copy() {
        MethodSpec.Builder method = MethodSpec.methodBuilder("toBuilder")
                .addJavadoc("Starts a changed copy.\n\n@return a new builder with these properties\n")
                .addModifiers(PUBLIC)
                .returns(builder)
                .addStatement("$1T builder = new $1T()", builder);
        record.components().forEach(component -> method.addStatement("builder.$1N = $1N", component.name()));
        return method.addStatement("return builder").build();
    }

    private TypeSpec type() {
        TypeSpec.Builder type = TypeSpec.classBuilder(builder)
                .addJavadoc("Collects the properties of {@link $T}.\n", record.name())
                .addModifiers(PUBLIC, STATIC, FINAL)
                .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
        for (Component component : record.components()) {
            type.addField(field(component));
            type.addMethod(setter(component, component.declaredType(), CodeBlock.of("$N", component.name())));
            if (component.type().equals(ClassName.get(BigInteger.class))) {
                type.addMethod(setter(
                        component, TypeName.LONG, CodeBlock.of("$T.valueOf($N)", BigInteger.class, component.name())));
            }
        }
        return type.addMethod(build()).build();
    }

    private static FieldSpec field(Component component) {
        FieldSpec.Builder field = component.presence() == Presence.EMPTY_IF_ABSENT
                ? FieldSpec.builder(component.type(), component.name()).initializer(empty(component))
                : FieldSpec.builder(component.nullableType(), component.name());
        return field.addModifiers(PRIVATE).build();
    }

    private MethodSpec setter(Component component, TypeName parameter, CodeBlock value) {
        return MethodSpec.methodBuilder(component.name())
                .addJavadoc(JavaText.javadoc("Sets " + JavaText.code(component.property()) + ".\n\n@param "
                        + component.name() + " " + component.javadoc() + "\n@return this builder"))
                .addModifiers(PUBLIC)
                .returns(builder)
                .addParameter(parameter, component.name())
                .addStatement("this.$N = $L", component.name(), value)
                .addStatement("return this")
                .build();
    }

    private MethodSpec build() {
        CodeBlock arguments = record.components().stream()
                .map(component -> component.presence() == Presence.REQUIRED
                        ? CodeBlock.of("\n$L", required(component))
                        : CodeBlock.of("\n$N", component.name()))
                .collect(CodeBlock.joining(","));
        return MethodSpec.methodBuilder("build")
                .addJavadoc("Makes the record. The schema's limits are checked when a write is prepared.\n\n")
                .addJavadoc("@return the record\n")
                .addJavadoc(
                        record.mayBeEmpty() ? "" : "@throws NullPointerException if a required property was not set\n")
                .addModifiers(PUBLIC)
                .returns(record.name())
                .addStatement("return new $T($L)", record.name(), arguments)
                .build();
    }
}
