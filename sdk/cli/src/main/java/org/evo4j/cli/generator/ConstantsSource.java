package org.evo4j.cli.generator;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.PropertyType;

/** Writes the constants for the names of a document type, its properties and its indexes. */
final class ConstantsSource {
    private ConstantsSource() {}

    static void addTo(TypeSpec.Builder record, DocumentType type) {
        record.addField(constant("TYPE_NAME", type.name(), "The name for {@code DataContract.documentType}."));
        record.addType(holder(
                JavaNames.PROPERTIES,
                "The properties' names, as queries and {@code Document.get} take them.",
                paths(type.body()).toList(),
                Function.identity(),
                path -> "The property " + JavaText.code(path) + "."));
        // The oldest contracts have indexes without names.
        List<Index> named =
                type.indexes().stream().filter(index -> !index.name().isEmpty()).toList();
        if (!named.isEmpty()) {
            record.addType(holder(JavaNames.INDEXES, "The indexes' names.", named, Index::name, Descriptions::ofIndex));
        }
    }

    private static Stream<String> paths(PropertyType type) {
        return type instanceof PropertyType.Struct struct
                ? struct.members().stream()
                        .flatMap(member -> Stream.concat(Stream.of(member.path()), paths(member.type())))
                : Stream.empty();
    }

    private static <T> TypeSpec holder(
            String name, String javadoc, List<T> items, Function<T, String> value, Function<T, String> description) {
        TypeSpec.Builder holder = TypeSpec.classBuilder(name)
                .addJavadoc(JavaText.javadoc(javadoc))
                .addModifiers(PUBLIC, STATIC, FINAL)
                .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
        NameScope names = NameScope.caseSensitive();
        for (T item : items) {
            String text = value.apply(item);
            holder.addField(constant(names.claim(JavaNames.constant(text)), text, description.apply(item)));
        }
        return holder.build();
    }

    private static FieldSpec constant(String name, String value, String javadoc) {
        return FieldSpec.builder(String.class, name, PUBLIC, STATIC, FINAL)
                .addJavadoc(JavaText.javadoc(javadoc))
                .initializer(JavaText.literal(value))
                .build();
    }
}
