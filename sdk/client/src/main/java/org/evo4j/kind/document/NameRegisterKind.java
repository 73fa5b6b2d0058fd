package org.evo4j.kind.document;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.dpns.Dpns;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedNames;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.Steps;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.name.Availability;
import org.evo4j.name.Name;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.NameRequest;

/** The registration of a name. Nodes refuse a second domain, and a second seat in a vote, so no repeat can double it. */
public final class NameRegisterKind implements RequestKind<NameRequest.Register>, Steps {
    /** The domain must run before its preorder ends, and the newest block of an idle chain is up to three minutes old. */
    private static final Duration LEAST_TIME_LEFT = Duration.ofMinutes(5);

    private static final int PREORDER_OF_THE_SAME_BLOCK = 40_142;

    private final DocumentCreateKind creates = new DocumentCreateKind();

    /** The name that a transition asks for, if it creates a domain. */
    public static Optional<Name> nameOf(SignedTransition signed) {
        return new NameRegisterKind().isLast(signed)
                        && DocumentKind.write(signed).action() instanceof DocumentAction.Create create
                ? Dpns.nameOf(create.data())
                : Optional.empty();
    }

    @Override
    public String name() {
        return "NAME_REGISTER";
    }

    @Override
    public String operation() {
        return "nameRegister";
    }

    @Override
    public Class<NameRequest.Register> requestType() {
        return NameRequest.Register.class;
    }

    /** The domain is checked first, so that no preorder is paid for in vain. It is signed only once that is proved. */
    @Override
    public UnsignedWrite check(NameRequest.Register request, WriteContext context) {
        checkOffline(request, context.authorId(), context.options());
        ProvedNames names = context.state().names();
        NameDocuments documents = new NameDocuments(dpns(context.state()), request, context.authorId());
        UnsignedWrite domain = creates.check(new DocumentRequest.Create(documents.domain()), context);
        requireAvailable(documents, names);
        Optional<Document> preorder = names.find(documents.preorderQuery());
        if (preorder.isEmpty()) {
            return creates.check(new DocumentRequest.Create(documents.preorder()), context);
        }
        // While it is stored, it blocks a new one.
        return endsSoon(preorder.get(), names.now())
                ? new DocumentDeleteKind().check(new DocumentRequest.Delete(preorder.get()), context)
                : domain;
    }

    @Override
    public void checkOffline(NameRequest.Register request, Identifier authorId, WriteOptions options) {
        List<Violation> violations = new ArrayList<>();
        if (request.name().isContested() && options.maxContestFund().isEmpty()) {
            violations.add(
                    new Violation(
                            "",
                            request.name() + " is contested, so it costs a fund that pays for the vote, win or lose;"
                                    + " agree to it with WriteOptions.withMaxContestFund, or choose a name with 20 characters or a digit from 2 to 9"));
        }
        if (options.entropy().isPresent() || Lane.of(authorId).isOfAddress()) {
            violations.add(new Violation("", "its author must be an identity, and it takes no entropy"));
        }
        ValidationException.throwIfAny(operation(), violations);
    }

    @Override
    public Intent store(NameRequest.Register request, Identifier authorId) {
        byte[] payload = new ByteWriter()
                .string(request.name().label())
                .bytes(request.salt())
                .toArray();
        return Intent.of(
                name(), Lane.of(authorId, Dpns.CONTRACT_ID), Dpns.DOMAIN, Optional.empty(), 0, Bytes.of(payload));
    }

    @Override
    public NameRequest.Register restore(Intent intent, ProvedState state) {
        return request(intent);
    }

    @Override
    public Object meaning(Intent intent) {
        return request(intent).name();
    }

    @Override
    public Optional<String> subject(Intent intent) {
        return Optional.of("name:" + request(intent).name().normalizedLabel() + ":"
                + intent.lane().ownerId());
    }

    @Override
    public boolean isLast(SignedTransition signed) {
        return creates.matches(signed)
                && signed.contractId().equals(Dpns.CONTRACT_ID)
                && creates.key(signed).typeName().equals(Dpns.DOMAIN);
    }

    @Override
    public boolean isOutdated(SignedTransition signed, ProvedState state) {
        return DocumentKind.write(signed).action() instanceof DocumentAction.Create create
                && (create.data().containsKey(NameDocuments.SALTED_HASH)
                        || create.data().containsKey("preorderSalt"))
                && !NameDocuments.isSalted(dpns(state));
    }

    /** An award moves the document from the vote to the domains, so they are read in that order. */
    @Override
    public Optional<SignedTransition> find(
            Intent intent, List<SignedTransition> versions, boolean mayHaveRun, ProvedState state) {
        DataContract dpns = dpns(state);
        Name name = request(intent).name();
        Identifier owner = intent.lane().ownerId();
        List<SignedTransition> domains = versions.stream().filter(this::isLast).toList();
        Optional<Document> contender =
                name.isContested() ? state.names().contender(dpns, name, owner) : Optional.empty();
        if (contender.isPresent()) {
            return maker(contender, domains);
        }
        Optional<Document> registered = state.names().find(Dpns.domainQuery(dpns, name));
        Optional<SignedTransition> maker = maker(registered, domains);
        if (maker.isPresent()) {
            var unused =
                    state.document(dpns.documentType(Dpns.DOMAIN), maker.get().documentId()); // for its receipt
            return maker;
        }
        boolean hasContended = mayHaveRun
                && name.isContested()
                && state.names().contest(dpns, name).formerContenders().contains(owner);
        return hasContended ? Optional.of(domains.get(domains.size() - 1)) : Optional.empty();
    }

    /** A finished vote names its contenders for ever. Any other name can be deleted, once preorders have no salt. */
    @Override
    public boolean canVanish(Intent intent, ProvedState state) {
        return !request(intent).name().isContested() && !NameDocuments.isSalted(dpns(state));
    }

    @Override
    public boolean isMendedByRepeating(ConsensusError error) {
        return switch (error.kind()) {
            case DATA_TRIGGER_CONDITION, REFERENCED_ENTITY_NOT_FOUND, JSON_SCHEMA, INVALID_DOCUMENT_TRANSITION_ID ->
                true;
            default -> error.code() == PREORDER_OF_THE_SAME_BLOCK;
        };
    }

    private static Optional<SignedTransition> maker(Optional<Document> domain, List<SignedTransition> versions) {
        return domain.flatMap(found -> versions.stream()
                .filter(version -> version.documentId().equals(found.id()))
                .reduce((older, newer) -> newer));
    }

    private static void requireAvailable(NameDocuments documents, ProvedNames names) {
        Name name = documents.request().name();
        Availability availability = names.availability(documents.dpns(), name);
        boolean inVote = availability == Availability.JOINABLE || availability == Availability.TOO_LATE;
        if (inVote
                && names.contender(documents.dpns(), name, documents.ownerId()).isPresent()) {
            throw refusal(
                    ErrorKind.DOCUMENT_CONTEST_IDENTITY_ALREADY_CONTESTANT,
                    "the identity contends for " + name + " already");
        }
        switch (availability) {
            case AVAILABLE, JOINABLE -> {}
            case TOO_LATE ->
                throw refusal(
                        ErrorKind.DOCUMENT_CONTEST_NOT_JOINABLE, "the vote on " + name + " takes no more contenders");
            case LOCKED -> throw refusal(ErrorKind.DOCUMENT_CONTEST_CURRENTLY_LOCKED, "a vote has locked " + name);
            case TAKEN, RETIRED ->
                throw refusal(ErrorKind.DUPLICATE_UNIQUE_INDEX, name + " is " + availability.label());
        }
    }

    private static boolean endsSoon(Document preorder, Instant now) {
        OptionalLong created = preorder.timestamp(Timestamp.CREATED_AT);
        return created.isPresent()
                && preorder.type()
                        .schema()
                        .get("ttl")
                        .flatMap(Value::asInteger)
                        .filter(seconds -> Instant.ofEpochMilli(created.getAsLong())
                                .plusSeconds(seconds.longValue())
                                .isBefore(now.plus(LEAST_TIME_LEFT)))
                        .isPresent();
    }

    /** It is read anew, since an upgrade changes it. */
    private static DataContract dpns(ProvedState state) {
        return state.contract(Dpns.CONTRACT_ID)
                .orElseThrow(() -> DocumentKind.refusal(ErrorKind.DATA_CONTRACT_NOT_PRESENT, Dpns.CONTRACT_ID));
    }

    private static NameRequest.Register request(Intent intent) {
        ByteReader in = new ByteReader(intent.payload().toArray(), "stored name");
        return new NameRequest.Register(Name.ofLabel(in.string()), in.bytes());
    }

    private static RefusedException refusal(ErrorKind kind, String message) {
        return new RefusedException(ConsensusError.reported(kind.code(), new byte[0], message));
    }
}
