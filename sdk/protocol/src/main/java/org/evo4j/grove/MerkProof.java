package org.evo4j.grove;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.jspecify.annotations.Nullable;

/** The part of one Merk tree that a run of operations rebuilds. */
final class MerkProof {
    private static final int MAX_OPERATIONS = 50_000;
    private static final int PARENT = 0x10;
    private static final int CHILD = 0x11;
    private static final int PARENT_INVERTED = 0x12;
    private static final int CHILD_INVERTED = 0x13;

    /** In the order pushed, which the checks below make the tree's own order or its reverse. */
    final List<MerkNode> nodes = new ArrayList<>(32);

    final boolean ascending;
    final byte[] root;

    /** Null for a layer without operations, which stands for an empty tree. */
    final @Nullable MerkNode top;

    MerkProof(ByteReader in, boolean oldEnvelope) {
        ArrayDeque<MerkNode> stack = new ArrayDeque<>();
        boolean forward = true;
        Bytes lastKey = null;
        for (int count = 0; in.remaining() > 0; count++) {
            if (count == MAX_OPERATIONS) {
                throw in.error("a layer has more than " + MAX_OPERATIONS + " operations");
            }
            int code = in.u8();
            if (code >= PARENT && code <= CHILD_INVERTED) {
                requireDirection(code < PARENT_INVERTED, forward, in);
                join(stack, code != CHILD && code != CHILD_INVERTED, code == PARENT || code == CHILD_INVERTED, in);
                continue;
            }
            OpCode op = OpCode.of(code);
            forward = count == 0 ? op.ascending() : forward;
            requireDirection(op.ascending(), forward, in);
            MerkNode node = new MerkNode(op, in, oldEnvelope);
            if (node.key != null) {
                if (lastKey != null && Integer.signum(node.key.compareTo(lastKey)) != (forward ? 1 : -1)) {
                    throw in.error("keys are out of order");
                }
                lastKey = node.key;
            }
            nodes.add(node);
            stack.push(node);
        }
        if (stack.size() > 1) {
            throw in.error("a layer leaves " + stack.size() + " trees instead of one");
        }
        ascending = forward;
        top = stack.peek();
        root = top == null ? MerkHash.empty() : top.subtreeHash();
    }

    /** Mixed directions could attach a subtree on the other side of where it was pushed, and so hide a range. */
    private static void requireDirection(boolean ascending, boolean expected, ByteReader in) {
        if (ascending != expected) {
            throw in.error("a layer changes direction");
        }
    }

    private static void join(ArrayDeque<MerkNode> stack, boolean topIsParent, boolean asLeft, ByteReader in) {
        if (stack.size() < 2) {
            throw in.error("an operation needs two nodes");
        }
        MerkNode top = stack.pop();
        MerkNode below = stack.pop();
        MerkNode parent = topIsParent ? top : below;
        parent.adopt(topIsParent ? below : top, asLeft, in);
        stack.push(parent);
    }
}
