package org.evo4j.client.delivery;

import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.state.Lane;
import org.evo4j.client.state.LruCache;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;

/** What one client remembers of its recent writes. Forgetting never makes a finding wrong, only less definite. */
public final class History {
    private static final int CAPACITY = 10_000;

    private record Origin(NonceState earlier, boolean keptAlone) {}

    private record Spend(Lane lane, long nonce) {}

    private final Set<Identifier> soleWriters;
    private final LruCache<Identifier, Origin> origins = new LruCache<>(CAPACITY);
    private final LruCache<Spend, Identifier> commits = new LruCache<>(CAPACITY);
    private final LruCache<Bytes, Optional<ConsensusError>> sent = new LruCache<>(CAPACITY);

    public History(Set<Identifier> soleWriters) {
        this.soleWriters = Set.copyOf(soleWriters);
    }

    /** Only a create with fresh entropy is known not to have existed before. */
    public void prepared(SignedTransition signed, boolean freshEntropy, NonceState earlier) {
        if (signed.kind() == TransitionKind.DOCUMENT_CREATE && freshEntropy) {
            origins.put(signed.documentId(), new Origin(earlier, soleWriters.contains(signed.ownerId())));
        }
        noteRemoval(signed);
    }

    void sending(SignedTransition signed) {
        sent.update(signed.hash(), known -> known.orElse(Optional.empty()));
        noteRemoval(signed);
    }

    /** Records a node's refusal, or with none, that a node has since taken the bytes. */
    void answered(SignedTransition signed, Optional<ConsensusError> refusal) {
        sent.put(signed.hash(), refusal);
    }

    void committed(SignedTransition signed) {
        if (accountsForItsNonce(signed)) {
            commits.put(new Spend(Lane.of(signed.transition()), signed.nonce()), signed.documentId());
        }
    }

    /** A delete counts as committed whoever removed the document, so it does not show where its nonce went. */
    public static boolean accountsForItsNonce(SignedTransition committed) {
        return committed.transition() instanceof DocumentTransition
                && committed.kind() != TransitionKind.DOCUMENT_DELETE;
    }

    public boolean wasSent(SignedTransition signed) {
        return sent.get(signed.hash()).isPresent();
    }

    public Optional<ConsensusError> refusal(SignedTransition signed) {
        return sent.get(signed.hash()).flatMap(refusal -> refusal);
    }

    Alibi alibi(SignedTransition signed, NonceState lastSeenOpen) {
        Optional<Origin> origin =
                signed.kind() == TransitionKind.DOCUMENT_CREATE ? origins.get(signed.documentId()) : Optional.empty();
        Lane lane = Lane.of(signed.transition());
        return new Alibi(
                origin.map(Origin::earlier)
                        .filter(state -> state.isAfter(lastSeenOpen))
                        .orElse(lastSeenOpen),
                nonce -> commits.get(new Spend(lane, nonce)),
                origin.filter(Origin::keptAlone).isPresent());
    }

    private void noteRemoval(SignedTransition signed) {
        if (Set.of(
                        TransitionKind.DOCUMENT_DELETE,
                        TransitionKind.DOCUMENT_TRANSFER,
                        TransitionKind.DOCUMENT_UPDATE_PRICE)
                .contains(signed.kind())) {
            origins.get(signed.documentId())
                    .ifPresent(origin -> origins.put(signed.documentId(), new Origin(origin.earlier(), false)));
        }
    }
}
