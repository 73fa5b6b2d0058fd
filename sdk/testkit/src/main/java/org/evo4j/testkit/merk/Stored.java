package org.evo4j.testkit.merk;

import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.grove.Element;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.Total;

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
        public Total share() {
            return new Total(1, BigInteger.valueOf(value));
        }

        @Override
        public Element element() {
            return Element.sumItem(value);
        }
    }

    /** Bytes, and a number that their tree adds up. */
    record SummedItem(Bytes value, long sum) implements Stored {
        @Override
        public Total share() {
            return new Total(1, BigInteger.valueOf(sum));
        }

        @Override
        public Element element() {
            return new Element.Item(value, OptionalLong.of(sum), Optional.empty());
        }
    }

    /** A reference, with the number that its tree adds up. It keeps its target, so whoever changes the target must write the link again. */
    record Link(Element.Reference element, Stored target, long sum) implements Stored {
        public Link(Element.Reference element, Stored target) {
            this(element, target, 0);
        }

        @Override
        public Total share() {
            return new Total(1, BigInteger.valueOf(sum));
        }

        @Override
        public byte[] valueHash() {
            return MerkHash.combine(MerkHash.value(element.toBytes()), target.valueHash());
        }
    }

    Element element();

    /** The element as it is hashed and proved. */
    default byte[] elementBytes() {
        return element().toBytes();
    }

    default byte[] valueHash() {
        return MerkHash.value(elementBytes());
    }

    /** What it adds to the totals of the tree that holds it. */
    default Total share() {
        return new Total(1, BigInteger.ZERO);
    }

    /** The bytes of an item, or of a reference's target. */
    default Optional<Bytes> content() {
        Stored found = this instanceof Link link ? link.target() : this;
        if (found instanceof SummedItem item) {
            return Optional.of(item.value());
        }
        return found instanceof Item item ? Optional.of(item.value()) : Optional.empty();
    }
}
