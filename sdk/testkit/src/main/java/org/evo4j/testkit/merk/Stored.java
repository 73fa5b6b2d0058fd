package org.evo4j.testkit.merk;

import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.grove.Element;
import org.evo4j.grove.MerkHash;

/** What a key of a Merk tree holds. */
public sealed interface Stored permits Stored.Item, Stored.Sum, Stored.SummedItem, Stored.Link, Merk {
    /** Plain bytes. */
    record Item(Bytes value) implements Stored {
        @Override
        public Element element() {
            return Element.item(value);
        }
    }

    /** A number that its tree adds up. */
    record Sum(long value) implements Stored {
        @Override
        public Element element() {
            return Element.sumItem(value);
        }
    }

    /** Bytes, and a number that their tree adds up. */
    record SummedItem(Bytes value, long sum) implements Stored {
        @Override
        public Element element() {
            return new Element.Item(value, OptionalLong.of(sum), Optional.empty());
        }
    }

    /** A reference. It keeps its target, so whoever changes the target must write the link again. */
    record Link(Element.Reference element, Item target) implements Stored {
        @Override
        public byte[] valueHash() {
            return MerkHash.combine(MerkHash.value(element.toBytes()), target.valueHash());
        }
    }

    Element element();

    default byte[] valueHash() {
        return MerkHash.value(element().toBytes());
    }
}
