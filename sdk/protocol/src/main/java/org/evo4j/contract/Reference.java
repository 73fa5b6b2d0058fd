package org.evo4j.contract;

import java.util.Arrays;
import java.util.stream.Stream;
import org.evo4j.value.Value;

/**
 * A property's {@code refersTo}: what its identifier points at.
 *
 * @param path the property's dotted path; for an array, the reference holds for each item
 * @param target the kind of thing that is pointed at
 * @param mustExist whether a create or replace is refused when it does not exist
 * @param declaration the whole keyword, with the details that only nodes check
 */
public record Reference(String path, Target target, boolean mustExist, Value declaration) {
    static Reference read(String path, Value declaration) {
        String name = declaration
                .get("type")
                .flatMap(Value::asText)
                .orElseGet(() -> Stream.of("anyOf", "allOf")
                        .filter(operator -> declaration.get(operator).isPresent())
                        .findFirst()
                        .orElse(""));
        return new Reference(
                path,
                Target.of(name),
                declaration.get("mustExist").flatMap(Value::asBoolean).orElse(true),
                declaration);
    }

    /** What a reference can point at. evo4j checks identities and contracts before a write; nodes check them all. */
    public enum Target {
        IDENTITY("identity"),
        CONTRACT("contract"),
        TOKEN("token"),
        PERMANENT_DOCUMENT("permanentDocument"),
        MODERATED_DOCUMENT("moderatedDocument"),
        DELETABLE_DOCUMENT("deletableDocument"),
        IDENTITY_PUBLIC_KEY("identityPublicKey"),
        ANY_OF("anyOf"),
        ALL_OF("allOf"),
        /** A target that this version of evo4j does not know. */
        OTHER("other");

        private final String keyword;

        Target(String keyword) {
            this.keyword = keyword;
        }

        /** Returns the target with this name in a schema, or {@link #OTHER}. */
        public static Target of(String keyword) {
            return Arrays.stream(values())
                    .filter(target -> target.keyword.equals(keyword))
                    .findFirst()
                    .orElse(OTHER);
        }

        /** Returns its name in a schema. */
        public String keyword() {
            return keyword;
        }
    }
}
