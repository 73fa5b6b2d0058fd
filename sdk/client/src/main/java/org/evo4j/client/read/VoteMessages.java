package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Timestamp;
import org.evo4j.name.Contest;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proto.VoteStateRequest;
import org.evo4j.value.Value;
import org.evo4j.verify.Poll;
import org.evo4j.verify.VoteQuery;
import org.evo4j.verify.VoteState;

/** A question about a vote, and its plain answer, as messages. */
final class VoteMessages {
    private VoteMessages() {}

    static VoteStateRequest write(VoteQuery query, String index, boolean prove) {
        VoteStateRequest.V0.Builder v0 = VoteStateRequest.V0
                .newBuilder()
                .setContractId(Reads.wire(query.contractId().bytes()))
                .setDocumentType(query.type())
                .setIndexName(index)
                .setContent(VoteStateRequest.Content.valueOf(query.content().name()))
                .setWithAbstainAndLock(query.abstainAndLock())
                .setCount(query.count())
                .setProve(prove);
        query.values().forEach(value -> v0.addIndexValues(encode(value)));
        query.start()
                .ifPresent(start -> v0.setStart(VoteStateRequest.Start.newBuilder()
                        .setContenderId(Reads.wire(start.contenderId().bytes()))
                        .setIncluded(start.included())));
        return VoteStateRequest.newBuilder().setV0(v0).build();
    }

    static VoteQuery read(VoteStateRequest request) {
        VoteStateRequest.V0 v0 = request.getV0();
        if (v0.getContent() == VoteStateRequest.Content.UNRECOGNIZED) {
            throw new UpgradeRequiredException("result type " + v0.getContentValue() + " of a vote's state");
        }
        int count = v0.hasCount() ? v0.getCount() : VoteQuery.MAX_COUNT;
        if (count < 1 || count > VoteQuery.MAX_COUNT) {
            throw new DecodeException("nodes answer for 1 to " + VoteQuery.MAX_COUNT + " contenders, not " + count);
        }
        return new VoteQuery(
                QueryMessages.id(v0.getContractId()),
                v0.getDocumentType(),
                v0.getIndexValuesList().stream().map(VoteMessages::decode).toList(),
                VoteQuery.Content.valueOf(v0.getContent().name()),
                v0.getWithAbstainAndLock(),
                v0.hasStart()
                        ? Optional.of(new VoteQuery.Start(
                                QueryMessages.id(v0.getStart().getContenderId()),
                                v0.getStart().getIncluded()))
                        : Optional.empty(),
                count);
    }

    /** A plain answer tells only of the last vote, and not when it began: that is when its first document was made. */
    static VoteState plain(org.evo4j.proto.VoteState answer, VoteQuery query, DocumentType type) {
        List<VoteState.Entry> contenders = answer.getContendersList().stream()
                .map(each -> new VoteState.Entry(
                        QueryMessages.id(each.getId()),
                        votes(each.hasVotes(), each.getVotes()),
                        each.hasDocument() ? Optional.of(ParsedResponse.bytes(each.getDocument())) : Optional.empty()))
                .toList();
        OptionalLong abstain = votes(answer.hasAbstainVotes(), answer.getAbstainVotes());
        OptionalLong lock = votes(answer.hasLockVotes(), answer.getLockVotes());
        if (answer.hasEnd()) {
            List<Contest.Contender> former = contenders.stream()
                    .map(each -> new Contest.Contender(
                            each.identityId(), each.votes().orElse(0), Optional.empty()))
                    .toList();
            Poll.FinishedVote vote = new Poll.FinishedVote(
                    former, abstain.orElse(0), lock.orElse(0), answer.getEnd().getHeight());
            return VoteState.decided(ended(answer.getEnd(), vote), vote, false);
        }
        if (query.start().isPresent() && !contenders.isEmpty()) {
            requireFromStart(contenders, query.start().get());
        }
        Poll poll = contenders.isEmpty() || query.start().isPresent()
                ? Poll.NONE
                : new Poll(Contest.Status.OPEN, firstCreated(contenders, type), Optional.empty(), List.of());
        return new VoteState(poll, contenders, abstain, lock, false, contenders.size() >= query.count());
    }

    private static Poll ended(org.evo4j.proto.VoteState.End end, Poll.FinishedVote vote) {
        boolean awarded = end.getResult() == org.evo4j.proto.VoteState.Result.AWARDED;
        Optional<Identifier> winner = awarded ? Optional.of(QueryMessages.id(end.getWinnerId())) : Optional.empty();
        return new Poll(
                awarded ? Contest.Status.AWARDED : Contest.Status.LOCKED, Optional.empty(), winner, List.of(vote));
    }

    /** A node that ignored the start would keep a reader of all contenders going for ever. */
    private static void requireFromStart(List<VoteState.Entry> contenders, VoteQuery.Start start) {
        int least = start.included() ? 0 : 1;
        if (contenders.stream().anyMatch(each -> each.identityId().compareTo(start.contenderId()) < least)) {
            throw new InvalidProofException("the answer has contenders before " + start.contenderId());
        }
    }

    private static Optional<Instant> firstCreated(List<VoteState.Entry> contenders, DocumentType type) {
        return contenders.stream()
                .flatMap(each -> each.decode(type).stream())
                .flatMap(document ->
                        document.timestamp(Timestamp.CREATED_AT).stream().mapToObj(Instant::ofEpochMilli))
                .min(Comparator.naturalOrder());
    }

    private static OptionalLong votes(boolean present, int count) {
        return present ? OptionalLong.of(Integer.toUnsignedLong(count)) : OptionalLong.empty();
    }

    private static ByteString encode(String text) {
        ByteWriter out = new ByteWriter();
        ValueCodec.write(out, Value.of(text));
        return ByteString.copyFrom(out.toArray());
    }

    private static String decode(ByteString bytes) {
        ByteReader in = new ByteReader(bytes.toByteArray(), "index value");
        Value value = ValueCodec.read(in);
        in.expectEnd();
        return value.asText()
                .filter(text -> !text.isEmpty())
                .orElseThrow(() -> new UpgradeRequiredException("a vote on an index value that is empty or not text"));
    }
}
