package org.evo4j.plan;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** What the value of a keyword must look like. */
@FunctionalInterface
interface Shape {
    Shape ANY = (value, path, findings) -> {};
    Shape BOOLEAN = when(value -> value instanceof Value.Bool, "true or false");
    Shape TEXT = when(value -> value instanceof Value.Text, "text");
    Shape OBJECT = when(value -> value instanceof Value.Struct, "an object");
    Shape NUMBER = when(value -> Schemas.number(value).isPresent(), "a number");
    Shape COUNT = integer(0, Long.MAX_VALUE);
    Shape NAMES = TEXT.list(0, Integer.MAX_VALUE).distinct();

    void check(Value value, String path, Findings findings);

    static Shape when(Predicate<Value> test, String expected) {
        return (value, path, findings) -> findings.require(test.test(value), path, "must be " + expected);
    }

    static Shape integer(long least, long most) {
        return when(
                value -> value.asInteger()
                        .filter(n -> n.bitLength() < 64 && n.longValue() >= least && n.longValue() <= most)
                        .isPresent(),
                "an integer " + range(least, most, Long.MAX_VALUE));
    }

    static Shape text(int shortest, int longest) {
        return when(
                value -> value.asText()
                        .map(text -> text.codePointCount(0, text.length()))
                        .filter(length -> length >= shortest && length <= longest)
                        .isPresent(),
                "text of " + shortest + " to " + longest + " characters");
    }

    static Shape oneOf(Object... choices) {
        List<Value> values = Stream.of(choices).map(Value::of).toList();
        return when(
                value -> values.stream().anyMatch(choice -> Schemas.same(choice, value)),
                (choices.length > 1 ? "one of " : "")
                        + values.stream().map(Json::write).collect(Collectors.joining(", ")));
    }

    /** Returns the shape of an array of these. */
    default Shape list(int fewest, int most) {
        return (value, path, findings) -> {
            List<Value> items = value.asList();
            findings.require(
                    value instanceof Value.Array && items.size() >= fewest && items.size() <= most,
                    path,
                    "must be an array of "
                            + range(fewest, most, Integer.MAX_VALUE).replace("from ", "") + " items");
            for (int i = 0; i < items.size(); i++) {
                check(items.get(i), path + "/" + i, findings);
            }
        };
    }

    /** Returns the shape of an object whose members are all of this shape. */
    default Shape byName() {
        return OBJECT.and((value, path, findings) ->
                value.asMap().forEach((name, member) -> check(member, Pointers.child(path, name), findings)));
    }

    default Shape distinct() {
        return and(when(
                value ->
                        value.asList().stream().map(Schemas::meaning).distinct().count()
                                == value.asList().size(),
                "free of repeats"));
    }

    default Shape and(Shape more) {
        return (value, path, findings) -> {
            check(value, path, findings);
            more.check(value, path, findings);
        };
    }

    /** Returns this shape, refused before a protocol version. */
    default Shape since(int protocol) {
        return new Since(protocol, this);
    }

    /** A shape that a protocol brought. */
    record Since(int protocol, Shape shape) implements Shape {
        @Override
        public void check(Value value, String path, Findings findings) {
            if (findings.protocol.number() < protocol) {
                findings.error(path, "needs protocol " + protocol + ", and this is protocol " + findings.protocol);
            } else {
                shape.check(value, path, findings);
            }
        }
    }

    private static String range(long least, long most, long unlimited) {
        return "from " + least + (most == unlimited ? " or more" : " to " + most);
    }
}
