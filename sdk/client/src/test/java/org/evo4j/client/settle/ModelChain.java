package org.evo4j.client.settle;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;

/** One contract's documents and nonces after each of a few writes. Its rules are written apart from the kinds. */
final class ModelChain {
    /** The state after some writes, and each one's error or success. */
    record Block(
            Map<Identifier, Document> documents,
            Map<Identifier, NonceState> nonces,
            Map<SignedTransition, Optional<ErrorKind>> results) {

        NonceState nonce(Identifier owner) {
            return nonces.getOrDefault(owner, NonceState.UNUSED);
        }

        boolean ran(SignedTransition signed) {
            return Optional.empty().equals(results.get(signed));
        }
    }

    final List<Block> blocks = new ArrayList<>();
    private final DataContract contract;
    private final ProtocolVersion protocol;

    ModelChain(DataContract contract, ProtocolVersion protocol, Map<Identifier, Document> documents) {
        this.contract = contract;
        this.protocol = protocol;
        blocks.add(new Block(documents, Map.of(), Map.of()));
    }

    Block tip() {
        return blocks.get(blocks.size() - 1);
    }

    void run(SignedTransition signed) {
        Block before = tip();
        Map<Identifier, Document> documents = new HashMap<>(before.documents());
        Map<Identifier, NonceState> nonces = new HashMap<>(before.nonces());
        Map<SignedTransition, Optional<ErrorKind>> results = new HashMap<>(before.results());
        DocumentTransition write = (DocumentTransition) signed.transition();
        if (before.nonce(write.ownerId()).accepts(write.nonce())) {
            Optional<ErrorKind> error = objection(write, documents.get(write.documentId()));
            results.put(signed, error);
            if (error.isEmpty()) {
                apply(write, documents);
            }
            if (error.isEmpty() || protocol.number() > 11 || !(write.action() instanceof DocumentAction.Revising)) {
                nonces.put(write.ownerId(), before.nonce(write.ownerId()).spend(write.nonce()));
            }
        }
        blocks.add(new Block(documents, nonces, results));
    }

    /** What an honest node at this block says to a broadcast. */
    BroadcastReply admit(SignedTransition signed, Block block) {
        DocumentTransition write = (DocumentTransition) signed.transition();
        if (!block.nonce(write.ownerId()).accepts(write.nonce())) {
            return new BroadcastReply.NonceClosed();
        }
        return objection(write, block.documents().get(write.documentId()))
                .filter(error -> write.action() instanceof DocumentAction.Revising
                        && error != ErrorKind.INVALID_DOCUMENT_REVISION)
                .<BroadcastReply>map(error -> new BroadcastReply.Refused(error(error)))
                .orElseGet(BroadcastReply.Accepted::new);
    }

    static ConsensusError error(ErrorKind kind) {
        return ERRORS.computeIfAbsent(kind, any -> ConsensusError.reported(kind.code(), new byte[0], ""));
    }

    private static final Map<ErrorKind, ConsensusError> ERRORS = new ConcurrentHashMap<>();

    private static Optional<ErrorKind> objection(DocumentTransition write, Document stored) {
        if (write.action() instanceof DocumentAction.Create) {
            return Optional.ofNullable(stored).map(taken -> ErrorKind.DOCUMENT_ALREADY_PRESENT);
        } else if (stored == null) {
            return Optional.of(ErrorKind.DOCUMENT_NOT_FOUND);
        } else if (write.action() instanceof DocumentAction.Purchase) {
            if (stored.price().isEmpty()) {
                return Optional.of(ErrorKind.DOCUMENT_NOT_FOR_SALE);
            }
        } else if (!stored.ownerId().equals(write.ownerId())) {
            return Optional.of(ErrorKind.DOCUMENT_OWNER_ID_MISMATCH);
        }
        boolean stale = write.action() instanceof DocumentAction.Revising change
                && change.revision() != stored.revision().orElseThrow() + 1;
        return stale ? Optional.of(ErrorKind.INVALID_DOCUMENT_REVISION) : Optional.empty();
    }

    private void apply(DocumentTransition write, Map<Identifier, Document> documents) {
        Identifier id = write.documentId();
        if (write.action() instanceof DocumentAction.Create create) {
            if (write.documentType().equals("claim")) {
                documents.values().removeIf(document -> document.type().name().equals("ticket"));
            }
            documents.put(
                    id,
                    Document.builder(contract.documentType(write.documentType()), write.ownerId())
                            .id(id)
                            .revision(1)
                            .properties(create.data())
                            .build());
        } else if (write.action() instanceof DocumentAction.Revising change) {
            Document.Builder next = documents.get(id).toBuilder().revision(change.revision());
            if (change instanceof DocumentAction.Replace replace) {
                next.properties(replace.data());
            } else if (change instanceof DocumentAction.SetPrice offer) {
                next.price(OptionalLong.of(offer.price()));
            } else {
                next.price(OptionalLong.empty())
                        .ownerId(change instanceof DocumentAction.Transfer gift ? gift.recipientId() : write.ownerId());
            }
            documents.put(id, next.build());
        } else {
            documents.remove(id);
        }
    }
}
