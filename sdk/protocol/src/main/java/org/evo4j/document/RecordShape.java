package org.evo4j.document;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Violation;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.jspecify.annotations.Nullable;

/** The components of a record class, looked up once. */
final class RecordShape {
    private static final Set<String> SYSTEM_FIELDS = Stream.concat(
                    Stream.of("$id", "$ownerId", "$revision", "$creatorId", "$price", "$moderatedBy"),
                    Stream.of(Timestamp.values()).map(Timestamp::fieldName))
            .collect(Collectors.toUnmodifiableSet());

    private static final ClassValue<RecordShape> SHAPES = new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> record) {
            return new RecordShape(record);
        }
    };

    final List<Component> components;
    private final Constructor<?> constructor;

    private RecordShape(Class<?> record) {
        if (!record.isRecord()) {
            throw new IllegalArgumentException(record.getName() + " is not a record class");
        }
        components = Stream.of(record.getRecordComponents())
                .map(RecordShape::component)
                .toList();
        if (components.stream().map(Component::property).distinct().count() < components.size()) {
            throw new IllegalArgumentException(record.getName() + " maps two components to one property");
        }
        try {
            constructor = opened(record.getDeclaredConstructor(Stream.of(record.getRecordComponents())
                    .map(RecordComponent::getType)
                    .toArray(Class<?>[]::new)));
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException("every record has a canonical constructor", e);
        }
    }

    static RecordShape of(Class<?> record) {
        return SHAPES.get(record);
    }

    /** Returns the text that a constant stands for in a document. */
    static String textOf(Enum<?> constant) {
        return constant instanceof EnumValue named ? named.value() : constant.name();
    }

    /** Throws what the record's own constructor throws, wrapped. */
    Object create(List<@Nullable Object> values) throws InvocationTargetException {
        try {
            return constructor.newInstance(values.toArray());
        } catch (InstantiationException | IllegalAccessException e) {
            throw new IllegalStateException("cannot call " + constructor, e);
        }
    }

    private static Component component(RecordComponent component) {
        PropertyName name = component.getAnnotation(PropertyName.class);
        return new Component(
                name == null ? component.getName() : name.value(),
                component.getGenericType(),
                opened(component.getAccessor()));
    }

    private static <T extends AccessibleObject> T opened(T member) {
        if (!member.trySetAccessible()) {
            throw new IllegalArgumentException("cannot reach " + member + "; open its package to org.evo4j.protocol");
        }
        return member;
    }

    record Component(String property, Type type, Method accessor) {
        boolean isSystemField() {
            return SYSTEM_FIELDS.contains(property);
        }

        @Nullable
        Object read(Record record) {
            try {
                return accessor.invoke(record);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("cannot call " + accessor, e);
            }
        }

        /** Says that an object has no such property, and what it has. */
        Violation unknownIn(PropertyType.Struct object, String path) {
            String hint = SYSTEM_FIELDS.contains("$" + property)
                    ? "for the system field, add @PropertyName(\"$" + property + "\")"
                    : "there are "
                            + object.members().stream().map(Property::name).toList();
            return new Violation(path, "the component " + accessor.getName() + " names no property; " + hint);
        }
    }
}
