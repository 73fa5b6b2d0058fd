package org.evo4j.cli.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.generator.DocumentModel.Component;
import org.evo4j.cli.generator.DocumentModel.EnumType;
import org.evo4j.cli.generator.DocumentModel.Presence;
import org.evo4j.cli.generator.DocumentModel.RecordType;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** Chooses the Java type and the nullness of each property of a document type. */
final class ModelReader {
    /** The JVM's limit for a constructor. Platform's 100 properties take at most 200. */
    private static final int MAX_PARAMETER_SLOTS = 254;

    /** The code that makes an enum's constants must fit one method of 64 KiB. */
    private static final int MAX_ENUM_VALUES = 1_000;

    private final DocumentType document;
    private final ClassName top;
    private final NameScope typeNames = JavaNames.typeScope();
    private final Map<TypeName, RecordType> objects = new LinkedHashMap<>();
    private final List<EnumType> enums = new ArrayList<>();

    private ModelReader(DocumentType document, ClassName top) {
        this.document = document;
        this.top = top;
        typeNames.claim(top.simpleName());
    }

    static DocumentModel read(DocumentType document, ClassName name) {
        if (document.properties().isEmpty()) {
            throw new Evo4jException("the document type '" + document + "' has no properties");
        }
        ModelReader reader = new ModelReader(document, name);
        RecordType record = reader.record(name, Descriptions.ofDocument(document), document.body(), document.schema());
        return new DocumentModel(record, List.copyOf(reader.objects.values()), reader.enums);
    }

    private RecordType record(ClassName name, String javadoc, PropertyType.Struct struct, Value schema) {
        Map<String, Value> written = schema.get("properties").map(Value::asMap).orElse(Map.of());
        List<Value> required = schema.get("required").map(Value::asList).orElse(List.of());
        NameScope names = NameScope.caseSensitive();
        List<Component> components = new ArrayList<>();
        for (Property property : struct.members()) {
            TypeName type = type(property.type(), property.schema(), property, name);
            // Behind a $ref, a member can be required of every document without being stored as required.
            boolean isRequired = property.required() || required.contains(new Value.Text(property.name()));
            components.add(new Component(
                    names.claim(JavaNames.component(property.name())),
                    property.name(),
                    type,
                    isRequired ? presenceOfRequired(property, type) : Presence.OPTIONAL,
                    Descriptions.ofProperty(property, written.getOrDefault(property.name(), property.schema()))));
        }
        if (components.stream().mapToInt(ModelReader::slots).sum() > MAX_PARAMETER_SLOTS) {
            throw new Evo4jException("the record " + name.simpleName() + " of '" + document + "' would have "
                    + components.size() + " components, which is too many for Java and for Platform");
        }
        return new RecordType(name, javadoc, components);
    }

    private Presence presenceOfRequired(Property property, TypeName type) {
        if (Descriptions.whyAbsent(property).isPresent()) {
            return Presence.OPTIONAL;
        }
        RecordType object = objects.get(type);
        return object != null && object.mayBeEmpty() ? Presence.EMPTY_IF_ABSENT : Presence.REQUIRED;
    }

    private static int slots(Component component) {
        TypeName declared = component.declaredType();
        return declared.equals(TypeName.LONG) || declared.equals(TypeName.DOUBLE) ? 2 : 1;
    }

    /** The type and the schema are the property's own, or those of its items. */
    private TypeName type(PropertyType type, Value schema, Property property, ClassName parent) {
        if (type instanceof PropertyType.Scalar scalar) {
            return switch (scalar) {
                case TEXT -> text(schema, property, parent);
                case BOOLEAN -> TypeName.BOOLEAN;
                case NUMBER -> TypeName.DOUBLE;
                case IDENTIFIER -> ClassName.get(Identifier.class);
            };
        } else if (type instanceof PropertyType.Int integer) {
            return integer(integer.width(), schema);
        } else if (type instanceof PropertyType.Array array) {
            TypeName items = type(array.items(), schema.get("items").orElse(schema), property, parent);
            return ParameterizedTypeName.get(ClassName.get(List.class), items.box());
        } else if (type instanceof PropertyType.Struct struct) {
            ClassName name = nestedName(property, parent);
            objects.put(name, record(name, Descriptions.ofObject(property), struct, schema));
            return name;
        }
        return ClassName.get(Bytes.class);
    }

    private TypeName text(Value schema, Property property, ClassName parent) {
        List<String> values = schema.get("enum").map(Value::asList).orElse(List.of()).stream()
                .flatMap(value -> value.asText().stream())
                .filter(value -> value.length() <= ProtocolVersion.MAX_FIELD_SIZE) // no document holds a longer one
                .distinct()
                .toList();
        if (values.isEmpty() || values.size() > MAX_ENUM_VALUES) {
            return ClassName.get(String.class);
        }
        ClassName name = nestedName(property, parent);
        enums.add(new EnumType(name, Descriptions.ofEnum(property), values));
        return name;
    }

    /** Goes by the stored width where it can, which unlike the bounds stays the same through every update. */
    private static TypeName integer(IntegerType width, Value schema) {
        if (width.width() < Integer.BYTES || width == IntegerType.I32) {
            return TypeName.INT;
        }
        boolean bounded = Stream.of("maximum", "exclusiveMaximum")
                .flatMap(bound -> schema.get(bound).flatMap(Value::asInteger).stream())
                .anyMatch(IntegerType.I64::holds);
        return width != IntegerType.U64 || bounded ? TypeName.LONG : ClassName.get(BigInteger.class);
    }

    private ClassName nestedName(Property property, ClassName parent) {
        String outer = parent.equals(top) ? "" : parent.simpleName();
        return top.nestedClass(typeNames.claim(JavaNames.nestedType(top.simpleName(), outer, property.name())));
    }
}
