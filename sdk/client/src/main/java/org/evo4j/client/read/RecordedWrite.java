package org.evo4j.client.read;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.client.Stage;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.IndexEntries;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proto.VoteStateRequest;
import org.evo4j.proto.WaitRequest;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.evo4j.verify.Claim;
import org.evo4j.verify.ContractClaims;
import org.evo4j.verify.DocumentClaims;
import org.evo4j.verify.EntryClaims;
import org.evo4j.verify.Page;
import org.evo4j.verify.SignersQuery;
import org.evo4j.verify.TokenClaims;
import org.evo4j.verify.Verifier;
import org.evo4j.verify.VoteClaims;
import org.evo4j.verify.VoteQuery;
import org.evo4j.verify.VoteState;
import org.evo4j.verify.WriteClaims;
import org.evo4j.verify.WriteResult;

/** A recording that is meant to show a write. */
final class RecordedWrite {
    private final Recording recording;
    private final SignedTransition signed;
    private final byte[] request;

    private record Vote(VoteState state, Stage stage) {}

    RecordedWrite(Recording recording, SignedTransition signed) {
        this.recording = recording;
        this.signed = signed;
        this.request = recording.request().toArray();
    }

    /** A claim that holds only if the state is what the write leaves. */
    Claim<?> claim() throws InvalidProtocolBufferException {
        return switch (recording.method()) {
            case GROUP_ACTION_SIGNERS -> signers();
            case VOTE_STATE -> vote().map(Vote::state);
            default -> stored();
        };
    }

    Stage stage(Verifier verifier) throws InvalidProtocolBufferException {
        return switch (recording.method()) {
            case GROUP_ACTION_SIGNERS -> signersQuery().closed() ? Stage.COMPLETE : Stage.GROUP_OPEN;
            case VOTE_STATE -> recording.verify(vote(), verifier).value().stage();
            case WAIT -> WriteClaims.entersVote(signed) ? Stage.VOTE_OPEN : Stage.COMPLETE;
            case DOCUMENTS, CONTRACT -> Stage.COMPLETE;
            default -> Stage.UNKNOWN;
        };
    }

    private Claim<Map<Identifier, Long>> signers() throws InvalidProtocolBufferException {
        return TokenClaims.signers(signersQuery()).map(signers -> {
            if (!signers.containsKey(signed.ownerId())) {
                throw notShown();
            }
            return signers;
        });
    }

    private SignersQuery signersQuery() throws InvalidProtocolBufferException {
        SignersQuery query = RecordedTokens.signersQuery(request);
        if (!query.isAbout(signed)) {
            throw notAsked();
        }
        return query;
    }

    private Claim<Vote> vote() throws InvalidProtocolBufferException {
        VoteQuery query = VoteMessages.read(VoteStateRequest.parseFrom(request));
        if (!query.isAbout(signed)) {
            throw notAsked();
        }
        DocumentType type = type(query.contractId(), query.type());
        return VoteClaims.state(query).map(state -> new Vote(state, stageIn(state, type)));
    }

    private Stage stageIn(VoteState state, DocumentType type) {
        Identifier owner = signed.ownerId();
        if (signed.isShownBy(state.documentOf(owner, type))) {
            return Stage.VOTE_OPEN;
        }
        if (!state.poll().formerContenders().contains(owner)) {
            throw notShown();
        }
        return state.poll().winner().equals(Optional.of(owner)) ? Stage.COMPLETE : Stage.VOTE_LOST;
    }

    /** The document or the contract that the write leaves. */
    private Claim<Optional<?>> stored() throws InvalidProtocolBufferException {
        StateKey key = Kinds.find(signed)
                .map(kind -> kind.evidence(signed))
                .filter(StateKey::isInAContract)
                .orElseThrow(() -> new DecodeException(signed + " is neither a document nor a contract write"));
        return observed(key).map(result -> {
            if (!result.shows(signed)) {
                throw notShown();
            }
            if (result instanceof WriteResult.OfEntry entry) {
                return entry.item().map(entry.write()::provedBy);
            }
            return result instanceof WriteResult.OfDocument stored
                    ? stored.document()
                    : ((WriteResult.OfContract) result).contract();
        });
    }

    private Claim<WriteResult> observed(StateKey key) throws InvalidProtocolBufferException {
        Method method = recording.method();
        boolean isDocument = key.documentId().isPresent();
        if (isDocument
                && (method == Method.DOCUMENTS || method == Method.WAIT)
                && type(key.contractId(), key.typeName()).indexOnly()) {
            EntryWrite write = EntryWrite.of(signed, type(key.contractId(), key.typeName()))
                    .orElseThrow(this::notShown);
            if (method == Method.DOCUMENTS) {
                return entry(write, recording.query(request));
            }
        }
        if (method == Method.WAIT && signed.token().isEmpty() && waitsForIt()) {
            return WriteClaims.of(signed, isDocument ? type(key.contractId(), key.typeName()) : null);
        }
        if (method == Method.CONTRACT
                && !isDocument
                && Recording.subject(request).equals(key.contractId())) {
            return ContractClaims.contract(key.contractId())
                    .map(found -> new WriteResult.OfContract(found, OptionalLong.empty()));
        }
        if (method == Method.DOCUMENTS && isDocument && asksFor(recording.query(request), key)) {
            return DocumentClaims.page(recording.query(request)).map(page -> observe(page, key.id()));
        }
        throw notAsked();
    }

    private Claim<WriteResult> entry(EntryWrite write, DocumentQuery asked) {
        DocumentQuery needed = IndexEntries.of(write.document().type()).query(write.document());
        if (!asked.type().equals(needed.type())
                || !Set.copyOf(asked.conditions()).equals(Set.copyOf(needed.conditions()))) {
            throw notAsked();
        }
        return EntryClaims.of(EntryPlan.of(asked)).map(found -> {
            if (found.item().isEmpty() && found.stoppedAt().isPresent()) {
                throw notShown();
            }
            return new WriteResult.OfEntry(write, found.item(), OptionalLong.empty());
        });
    }

    private boolean waitsForIt() throws InvalidProtocolBufferException {
        return ParsedResponse.bytes(WaitRequest.parseFrom(request).getV0().getHash())
                .equals(signed.hash());
    }

    private boolean asksFor(DocumentQuery query, StateKey key) {
        return query.type().equals(type(key.contractId(), key.typeName()))
                && query.cursor().isEmpty()
                && query.conditions().stream()
                        .anyMatch(clause -> clause.field().equals(DocumentQuery.ID)
                                && clause.values().contains(new Value.Id(key.id())));
    }

    private static WriteResult observe(Page page, Identifier id) {
        Optional<Document> stored = page.documents().stream()
                .filter(document -> document.id().equals(id))
                .findFirst();
        if (stored.isEmpty() && page.more()) {
            throw new Evo4jException("the answer ends at its limit, so it does not show that " + id + " is absent");
        }
        return new WriteResult.OfDocument(stored, OptionalLong.empty());
    }

    private DocumentType type(Identifier contractId, String name) {
        DataContract contract = recording.requireContract();
        if (!contract.id().equals(contractId)) {
            throw new DecodeException("the transition is for contract " + contractId + ", not " + contract.id());
        }
        return QueryMessages.type(contract, name);
    }

    private Evo4jException notAsked() {
        return new Evo4jException("the request does not ask about " + signed);
    }

    private Evo4jException notShown() {
        return new Evo4jException("the proof holds, but its state is not what " + signed + " leaves");
    }
}
