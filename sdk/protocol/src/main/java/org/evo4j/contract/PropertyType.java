package org.evo4j.contract;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.value.IntegerType;

/** How a property is stored, which decides how a Java value is encoded for it. */
public sealed interface PropertyType {
    /** The types that need no further detail. */
    enum Scalar implements PropertyType {
        /** A {@code String}. */
        TEXT,
        /** A {@code Boolean}. */
        BOOLEAN,
        /** A {@code Double}. */
        NUMBER,
        /** An {@link Identifier}. */
        IDENTIFIER
    }

    /** A {@code Long}, or a {@code BigInteger} from 2^63 on, stored in this width. */
    record Int(IntegerType width) implements PropertyType {}

    /** {@link Bytes}, stored without a length when the schema allows just one. */
    record ByteArray(OptionalInt fixedSize) implements PropertyType {}

    /** A {@code List} of items of one type. */
    record Array(PropertyType items) implements PropertyType {}

    /** A {@code Map} of members, which are listed in the order of storage. */
    record Struct(List<Property> members) implements PropertyType {
        /** Copies the list. */
        public Struct {
            members = List.copyOf(members);
        }

        /** Returns the member with this name. */
        public Optional<Property> member(String name) {
            for (Property member : members) {
                if (member.name().equals(name)) {
                    return Optional.of(member);
                }
            }
            return Optional.empty();
        }
    }
}
