package org.evo4j.cli.generator;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Java types of one document type. All that are nested, however deep in the schema, are direct members of its
 * record, since the name of a class file holds the names of all enclosing types and has at most 255 bytes.
 */
record DocumentModel(RecordType record, List<RecordType> objects, List<EnumType> enums) {
    /** The record of a document or of an object in it. */
    record RecordType(ClassName name, String javadoc, List<Component> components) {
        boolean mayBeEmpty() {
            return components.stream().noneMatch(component -> component.presence() == Presence.REQUIRED);
        }
    }

    /** The component for a property. Its type is the one for a value that is present. */
    record Component(String name, String property, TypeName type, Presence presence, String javadoc) {
        TypeName declaredType() {
            return presence == Presence.OPTIONAL ? nullableType() : type;
        }

        TypeName nullableType() {
            return type.box().annotated(AnnotationSpec.builder(Nullable.class).build());
        }
    }

    /** The enum of a text property. */
    record EnumType(ClassName name, String javadoc, List<String> values) {}

    enum Presence {
        REQUIRED,
        OPTIONAL,
        /** A required object whose members may all be absent. It then reads back as absent itself. */
        EMPTY_IF_ABSENT
    }
}
