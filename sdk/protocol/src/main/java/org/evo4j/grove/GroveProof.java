package org.evo4j.grove;

import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteReader;

/**
 * A parsed GroveDB proof. It says nothing until {@link #root()} is shown to be signed.
 *
 * <p>A broken rule throws {@link DecodeException}, and an unknown form {@link UpgradeRequiredException}.
 */
public final class GroveProof {
    private final Layer top;
    private final boolean oldEnvelope;

    private GroveProof(Layer top, boolean oldEnvelope) {
        this.top = top;
        this.oldEnvelope = oldEnvelope;
    }

    public static GroveProof parse(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "proof");
        boolean oldEnvelope = in.tag("proof envelope", 1) == 0;
        Layer top = new Layer(in, oldEnvelope, 0);
        // The option changes how limits are counted, and is the prover's word alone.
        if (oldEnvelope && !in.bool()) {
            throw in.error("it was made with other options than nodes use");
        }
        in.expectEnd();
        if (top.rankings != null) {
            throw in.error("the root tree is not ranked");
        }
        return new GroveProof(top, oldEnvelope);
    }

    public Bytes root() {
        return Bytes.of(top.merk.root);
    }

    public boolean hasOldEnvelope() {
        return oldEnvelope;
    }

    /** Returns all that the state holds for a query. The proof must answer that query and no more. */
    public Matches answer(PathQuery query) {
        return new QueryWalk(query, true, false).run(top);
    }

    /**
     * Answers a query that wants trees as results. The old envelope does not bind those by their hash, so in it a
     * result that is a tree with a root key is the prover's word alone, and could stand for any other element.
     */
    public Matches answerWithTrees(PathQuery query) {
        return new QueryWalk(query, true, oldEnvelope).run(top);
    }

    /** Returns all that the state holds for one of several queries that the proof answers together. */
    public Matches answerPart(PathQuery query) {
        return new QueryWalk(query, false, false).run(top);
    }
}
