package org.evo4j.cli.generator;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import org.evo4j.cli.generator.DocumentModel.EnumType;
import org.evo4j.document.EnumValue;

/** Writes an enum whose constants know their text. */
final class EnumSource {
    private EnumSource() {}

    static TypeSpec of(EnumType type) {
        TypeSpec.Builder source = TypeSpec.enumBuilder(type.name())
                .addJavadoc(JavaText.javadoc(type.javadoc()))
                .addModifiers(PUBLIC)
                .addSuperinterface(EnumValue.class);
        NameScope names = NameScope.caseSensitive();
        for (String value : type.values()) {
            source.addEnumConstant(
                    names.claim(JavaNames.constant(value)),
                    TypeSpec.anonymousClassBuilder(JavaText.literal(value))
                            .addJavadoc(JavaText.javadoc("The value " + JavaText.code(value) + "."))
                            .build());
        }
        return source.addField(String.class, "value", PRIVATE, FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addParameter(String.class, "value")
                        .addStatement("this.value = value")
                        .build())
                .addMethod(MethodSpec.methodBuilder("value")
                        .addAnnotation(Override.class)
                        .addModifiers(PUBLIC)
                        .returns(String.class)
                        .addStatement("return value")
                        .build())
                .build();
    }
}
