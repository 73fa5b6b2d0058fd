package org.evo4j.kind.document;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.ReferencedEntity;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.nonce.NonceState;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TokenPayment;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Value;
import org.evo4j.write.DocumentRequest;

/** What the operations on documents share. */
abstract class DocumentKind<R extends DocumentRequest> implements Kind<R> {
    private final String name;
    private final Class<R> requestType;
    private final TransitionKind transitionKind;

    DocumentKind(String name, Class<R> requestType, TransitionKind transitionKind) {
        this.name = name;
        this.requestType = requestType;
        this.transitionKind = transitionKind;
    }

    /** Applies the operation's own rules, and returns what it does. */
    abstract DocumentAction action(R request, DocumentChecks checks);

    abstract TargetState.Standing standing(DocumentTransition write, Optional<Document> stored);

    /** Whether another identity's write can leave a document of this type as this operation does. */
    boolean othersCanMatch(DocumentType type) {
        return false;
    }

    /** Throws if the state shows that the write would fail and be charged for. */
    void checkTarget(R request, ProvedState state) {}

    /** Whether it writes properties, whose references must exist. */
    boolean writesContent() {
        return false;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String operation() {
        return transitionKind.label();
    }

    @Override
    public Class<R> requestType() {
        return requestType;
    }

    @Override
    public boolean matches(SignedTransition signed) {
        return signed.kind() == transitionKind;
    }

    @Override
    public UnsignedWrite check(R request, WriteContext context) {
        DocumentChecks checks = new DocumentChecks(
                request.document(), context.authorId(), context.options(), context.protocol(), context.random());
        UnsignedWrite write = checks.finish(action(request, checks));
        if (context.options().checksReferences()) {
            checkTarget(request, context.state());
        }
        if (writesContent() && context.options().checksReferences()) {
            for (ReferencedEntity entity : DocumentRules.referencesToCheck(request.document())) {
                if (!context.state().exists(entity)) {
                    throw refusal(
                            ErrorKind.REFERENCED_ENTITY_NOT_FOUND,
                            entity.id(),
                            entity.target().keyword(),
                            entity.path());
                }
            }
        }
        return write;
    }

    @Override
    public void checkOffline(R request, Identifier authorId, WriteOptions options) {
        Bytes anyEntropy = Bytes.of(new byte[DocumentAction.Create.ENTROPY_SIZE]);
        DocumentChecks checks =
                new DocumentChecks(request.document(), authorId, options, ProtocolVersion.LATEST, () -> anyEntropy);
        checks.finish(action(request, checks)).checkSize(NonceState.MAX_NONCE, options.userFeeIncrease());
    }

    /** Properties are compared by value, since a newer contract may order the members of an object differently. */
    @Override
    public Object meaning(Intent intent) {
        return List.of(
                intent.documentId(),
                writesContent() ? requireNonNull(Value.of(properties(intent)).toJava()) : intent.payload());
    }

    @Override
    public Lane lane(SignedTransition signed) {
        return Lane.of(signed.ownerId(), signed.contractId());
    }

    @Override
    public StateKey key(SignedTransition signed) {
        return new StateKey(signed.contractId(), write(signed).documentType(), signed.documentId());
    }

    @Override
    public UnsignedWrite again(SignedTransition signed, WriteContext context) {
        DocumentTransition write = write(signed);
        return unsigned(
                requireType(write.contractId(), write.documentType(), context.state()),
                write.ownerId(),
                write.documentId(),
                write.action(),
                signed.indexOnlyDelete().map(IndexOnlyDelete::values),
                write.tokenPayment(),
                write.feeAgreement(),
                context.protocol());
    }

    @Override
    public Object effect(SignedTransition signed) {
        return List.of(key(signed), write(signed).action());
    }

    @Override
    public boolean isIndexOnly(SignedTransition signed, ProvedState state) {
        return state.type(signed.contractId(), write(signed).documentType())
                .filter(DocumentType::indexOnly)
                .isPresent();
    }

    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        DocumentTransition write = write(signed);
        Optional<DocumentType> found = state.type(write.contractId(), write.documentType());
        if (found.isEmpty()) {
            return TargetState.of(TargetState.Standing.NOT_APPLIED); // a contract never loses a type
        }
        DocumentType type = found.get();
        Set<ErrorKind> disproved = EnumSet.of(ErrorKind.DATA_CONTRACT_NOT_PRESENT, ErrorKind.INVALID_DOCUMENT_TYPE);
        if (type.indexOnly()) {
            return Positions.compare(signed, type, state, nonceClosed, disproved);
        }
        Optional<Document> stored = state.document(type, write.documentId());
        TargetState.Standing standing = standing(write, stored);
        if (stored.isPresent()) {
            disproved.add(ErrorKind.DOCUMENT_NOT_FOUND);
        }
        if (standing == TargetState.Standing.READY) {
            disproved.addAll(List.of(
                    ErrorKind.DOCUMENT_OWNER_ID_MISMATCH,
                    ErrorKind.INVALID_DOCUMENT_REVISION,
                    ErrorKind.DOCUMENT_NOT_FOR_SALE,
                    ErrorKind.DOCUMENT_INCORRECT_PURCHASE_PRICE));
        }
        return new TargetState(standing, type.documentsCanVanish() || othersCanMatch(type), disproved);
    }

    Intent intent(R request, Identifier authorId, long number, Bytes payload) {
        Document document = request.document();
        return Intent.of(
                name,
                Lane.of(authorId, document.type().contract().id()),
                document.type().name(),
                document.hasId() ? Optional.of(document.id()) : Optional.empty(),
                number,
                payload);
    }

    static UnsignedWrite unsigned(
            DocumentType type,
            Identifier ownerId,
            Identifier documentId,
            DocumentAction action,
            Optional<Map<String, Value>> byValues,
            Optional<TokenPayment> payment,
            Optional<FeeAgreement> agreement,
            ProtocolVersion protocol) {
        Identifier contractId = type.contract().id();
        BiFunction<Long, Integer, DocumentTransition> base = (nonce, fee) -> new DocumentTransition(
                ownerId,
                contractId,
                type.name(),
                action instanceof DocumentAction.Create create
                        ? Document.deriveId(type, ownerId, create.entropy(), nonce, protocol)
                        : documentId,
                nonce,
                action,
                payment,
                agreement,
                fee,
                DocumentTransition.Framing.current(agreement.isPresent()));
        Lane lane = Lane.of(ownerId, contractId);
        if (byValues.isEmpty()) {
            return new UnsignedWrite(lane, KeyRule.forDocuments(type), base::apply);
        }
        return new UnsignedWrite(lane, KeyRule.forDocuments(type), 0, Optional.empty(), false, (nonce, fee) -> {
            IndexOnlyDelete delete = new IndexOnlyDelete(base.apply(nonce, fee), byValues.get());
            return new UnsignedWrite.Body(delete::signableBytes, (signer, salt) -> signer.sign(delete, salt));
        });
    }

    static DocumentTransition write(SignedTransition signed) {
        return signed.documentWrite().orElseThrow();
    }

    static Bytes encodeProperties(Document document) {
        return encode(document.properties());
    }

    static Bytes encode(Map<String, ?> values) {
        return Bytes.of(new ByteWriter()
                .stringMap(values, (out, value) -> ValueCodec.write(out, Value.of(value)))
                .toArray());
    }

    /** The stored properties as a new document of the author's. */
    static Document content(Intent intent, ProvedState state) {
        return requireType(intent, state).newDocument(intent.lane().ownerId(), properties(intent));
    }

    /** The document that a stored write acts on, as it is now. */
    static Document target(Intent intent, ProvedState state) {
        Identifier id = intent.documentId().orElseThrow();
        DocumentType type = requireType(intent, state);
        if (type.indexOnly()) {
            throw invalid(type + " documents are indexOnly, so one cannot be named by its id");
        }
        return state.document(type, id).orElseThrow(() -> refusal(ErrorKind.DOCUMENT_NOT_FOUND, id));
    }

    static Document ownTarget(Intent intent, ProvedState state) {
        Document stored = target(intent, state);
        if (!stored.ownerId().equals(intent.lane().ownerId())) {
            throw refusal(
                    ErrorKind.DOCUMENT_OWNER_ID_MISMATCH,
                    stored.id(),
                    intent.lane().ownerId(),
                    stored.ownerId());
        }
        return stored;
    }

    static RefusedException refusal(ErrorKind kind, Object... fields) {
        return new RefusedException(ConsensusError.of(kind, fields));
    }

    static ValidationException invalid(String rule) {
        return new ValidationException("write", List.of(new Violation("", rule)));
    }

    static Map<String, Value> properties(Intent intent) {
        return ValueCodec.readMap(new ByteReader(intent.payload().toArray(), "stored write"));
    }

    static DocumentType requireType(Intent intent, ProvedState state) {
        return requireType(intent.lane().contractId().orElseThrow(), intent.typeName(), state);
    }

    private static DocumentType requireType(Identifier contractId, String name, ProvedState state) {
        return state.type(contractId, name)
                .orElseThrow(() -> refusal(ErrorKind.INVALID_DOCUMENT_TYPE, name, contractId));
    }
}
