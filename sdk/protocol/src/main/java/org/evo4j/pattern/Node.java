package org.evo4j.pattern;

import com.ibm.icu.text.UnicodeSet;
import java.util.List;

/** A part of a parsed pattern. Only whether it matches counts, so greed and the names of groups are gone. */
sealed interface Node {
    /** One character out of a set, which nobody changes. */
    record Chars(UnicodeSet set) implements Node {
        public Chars {
            // A set that was worked on keeps large buffers.
            set = new UnicodeSet(set).compact();
        }
    }

    /** A condition on the place between two characters. */
    record Place(Boundary boundary) implements Node {}

    record Sequence(List<Node> parts) implements Node {}

    record Choice(List<Node> options) implements Node {}

    /** A capturing group. It matches as its content does, but adds to the size. */
    record Capture(Node content) implements Node {}

    record Repeat(Node content, long least, long most) implements Node {
        static final long UNBOUNDED = Long.MAX_VALUE;
    }

    /** Whether it can match only the empty text. */
    default boolean hasNoWidth() {
        if (this instanceof Sequence sequence) {
            return sequence.parts().stream().allMatch(Node::hasNoWidth);
        } else if (this instanceof Choice choice) {
            return choice.options().stream().allMatch(Node::hasNoWidth);
        } else if (this instanceof Capture capture) {
            return capture.content().hasNoWidth();
        } else if (this instanceof Repeat repeat) {
            return repeat.most() == 0 || repeat.content().hasNoWidth();
        }
        return this instanceof Place;
    }
}
