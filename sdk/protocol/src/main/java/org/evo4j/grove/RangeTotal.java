package org.evo4j.grove;

import static java.util.Objects.requireNonNull;

import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.grove.OpCode.Form;
import org.jspecify.annotations.Nullable;

/** Adds up a range from a layer that shows only the nodes along the range's two edges. */
record RangeTotal(QueryItem range, Aggregate aggregate) {

    /** The layer's root must have been checked, since that binds the numbers of every node. */
    Total of(MerkProof layer) {
        if (aggregate == Aggregate.NONE) {
            throw refusal("adds up a range of a tree whose nodes have no totals");
        }
        try {
            return within(layer.top, null, null);
        } catch (ArithmeticException e) {
            throw refusal("has a count that overflows");
        }
    }

    /** The share of the range in a subtree, whose keys lie strictly between two keys of its ancestors. */
    private Total within(@Nullable MerkNode node, @Nullable Bytes low, @Nullable Bytes high) {
        if (node == null) {
            return Total.ZERO;
        }
        QueryItem keys = QueryItem.gap(low, high);
        Total all = total(node);
        if (node.op.form() == Form.SUBTREE_TOTAL) {
            QueryItem shared = keys.intersect(range);
            if (!shared.isEmpty() && !shared.equals(keys)) {
                throw refusal("hides the edge of a range");
            }
            return shared.isEmpty() ? Total.ZERO : all;
        }
        Bytes key = requireNonNull(node.key);
        Total own = all.minus(total(node.leftChild)).minus(total(node.rightChild));
        if (!keys.contains(key) || own.count() < 0) {
            throw refusal("has a node that does not fit its place");
        }
        return within(node.leftChild, low, key)
                .plus(range.contains(key) ? own : Total.ZERO)
                .plus(within(node.rightChild, key, high));
    }

    private Total total(@Nullable MerkNode node) {
        if (node == null) {
            return Total.ZERO;
        }
        if ((node.op.form() != Form.SUBTREE_TOTAL && node.op.form() != Form.BOUNDARY)
                || node.op.aggregate() != aggregate) {
            throw refusal("has a node without the totals of its tree");
        }
        Total total = aggregate.decode(requireNonNull(node.aggregate));
        if (total.count() < 0) {
            throw refusal("has a count that overflows");
        }
        return total;
    }

    private static DecodeException refusal(String problem) {
        return new DecodeException("invalid proof: it " + problem);
    }
}
