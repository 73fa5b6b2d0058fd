package org.evo4j.plan;

import java.util.Optional;

/** What a {@link ContractDelta} does to the description. */
public sealed interface DescriptionChange {
    /** Returns the description afterwards. */
    Optional<String> applyTo(Optional<String> description);

    /** Leaves it as it is. */
    record Keep() implements DescriptionChange {
        @Override
        public Optional<String> applyTo(Optional<String> description) {
            return description;
        }
    }

    /** Removes it. */
    record Clear() implements DescriptionChange {
        @Override
        public Optional<String> applyTo(Optional<String> description) {
            return Optional.empty();
        }
    }

    /** Replaces it. */
    record SetTo(String text) implements DescriptionChange {
        @Override
        public Optional<String> applyTo(Optional<String> description) {
            return Optional.of(text);
        }
    }
}
