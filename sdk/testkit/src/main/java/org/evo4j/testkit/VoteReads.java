package org.evo4j.testkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ValueCodec;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.index.IndexKeys;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.VoteState;
import org.evo4j.proto.VoteStateRequest;
import org.evo4j.proto.VoteStateRequest.Content;
import org.evo4j.testkit.chain.Contest;
import org.evo4j.testkit.chain.Poll;
import org.evo4j.testkit.chain.State;
import org.evo4j.value.Value;

/** One node's answers about the vote on a contested value. */
record VoteReads(DevnetNode node, Reads reads) {
    private static final int MAX_CONTENDERS = 100;

    ReadResponse voteState(VoteStateRequest request, Reply reply) {
        Block view = node.view(reply);
        VoteStateRequest.V0 v0 = request.getV0();
        List<Bytes> path = path(view, v0);
        int count = v0.hasCount() ? v0.getCount() : MAX_CONTENDERS;
        if (count < 1 || count > MAX_CONTENDERS || v0.getContent() == Content.UNRECOGNIZED) {
            throw new IllegalArgumentException(
                    "ask for the documents, the tallies or both of 1 to " + MAX_CONTENDERS + " contenders");
        }
        return Reads.v0(reads.answer(
                view,
                reply,
                v0.getProve(),
                List.of(query(path, v0, count)),
                () -> plain(view, path, v0, count).toByteString()));
    }

    private static List<Bytes> path(Block view, VoteStateRequest.V0 request) {
        Identifier contractId = Reads.id(request.getContractId());
        DocumentType type = view.state
                .contract(contractId)
                .orElseThrow(() -> new IllegalArgumentException("contract " + contractId + " not found"))
                .documentType(request.getDocumentType());
        Index index = type.indexes().stream()
                .filter(each -> each.contested() && each.name().equals(request.getIndexName()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("that is not the contested index of " + type));
        if (request.getIndexValuesCount() != index.properties().size()) {
            throw new IllegalArgumentException("give one value for each of " + index.properties());
        }
        List<Bytes> keys = new ArrayList<>();
        for (String property : index.properties()) {
            ByteReader value =
                    new ByteReader(request.getIndexValues(keys.size()).toByteArray(), "index value");
            Document holder = type.newDocument(contractId, nested(property, ValueCodec.read(value)));
            keys.add(IndexKeys.of(holder, property, view.info.protocol()));
        }
        return DrivePaths.contest(contractId, type.name(), keys);
    }

    /** Returns properties that hold only this value, at a dotted path. */
    private static Map<String, ?> nested(String path, Value value) {
        String[] steps = path.split("\\.", 2);
        return Collections.singletonMap(steps[0], steps.length == 1 ? value.toJava() : nested(steps[1], value));
    }

    /** The limit counts every element: a contender's document and tally, the poll, and the two other choices. */
    private static PathQuery query(List<Bytes> path, VoteStateRequest.V0 request, int count) {
        List<QueryItem> keys = new ArrayList<>(List.of(contenders(request)));
        if (hasPoll(request)) {
            keys.add(QueryItem.key(DrivePaths.POLL));
        }
        if (hasOtherChoices(request)) {
            keys.add(QueryItem.key(DrivePaths.ABSTAIN));
            keys.add(QueryItem.key(DrivePaths.LOCK));
        }
        List<QueryItem> wanted = new ArrayList<>();
        if (request.getContent() != Content.TALLIES) {
            wanted.add(QueryItem.key(DrivePaths.MAIN));
        }
        if (request.getContent() != Content.DOCUMENTS) {
            wanted.add(QueryItem.key(DrivePaths.TALLY));
        }
        Query query = Query.of(hasOtherChoices(request) ? List.of(QueryItem.ALL) : keys, true)
                .withSubquery(Query.of(wanted, true))
                .withBranch(QueryItem.atMost(DrivePaths.LOCK), Query.key(DrivePaths.TALLY));
        return PathQuery.of(path, query).withLimit(count * wanted.size() + keys.size() - 1);
    }

    private static VoteState plain(Block view, List<Bytes> path, VoteStateRequest.V0 request, int count) {
        VoteState.Builder state = VoteState.newBuilder();
        Optional<Poll> poll = Contest.poll(view.state, path);
        if (poll.isPresent() && hasOtherChoices(request)) {
            state.setAbstainVotes(0).setLockVotes(0);
        }
        poll.flatMap(Poll::end).filter(end -> hasPoll(request)).ifPresent(end -> {
            state.setEnd(describe(end));
            end.contenders()
                    .forEach(id -> state.addContendersBuilder()
                            .setId(Reads.wire(id.bytes()))
                            .setVotes(0));
        });
        view.state.grove().keys(path).stream()
                .filter(key -> key.compareTo(DrivePaths.LOCK) > 0
                        && contenders(request).contains(key))
                .limit(count)
                .forEach(key -> {
                    VoteState.Contender.Builder contender =
                            state.addContendersBuilder().setId(Reads.wire(key));
                    if (request.getContent() != Content.DOCUMENTS) {
                        contender.setVotes(0);
                    }
                    if (request.getContent() != Content.TALLIES) {
                        view.state
                                .grove()
                                .item(State.under(path, key, DrivePaths.MAIN))
                                .ifPresent(document -> contender.setDocument(Reads.wire(document)));
                    }
                });
        return state.build();
    }

    private static VoteState.End describe(Poll.End end) {
        VoteState.End.Builder described = VoteState.End.newBuilder()
                .setResult(end.winner().isPresent() ? VoteState.Result.AWARDED : VoteState.Result.LOCKED)
                .setHeight(end.at().height())
                .setCoreHeight((int) end.at().coreHeight())
                .setTimeMs(end.at().timeMs());
        end.winner().ifPresent(winner -> described.setWinnerId(Reads.wire(winner.bytes())));
        return described.build();
    }

    private static QueryItem contenders(VoteStateRequest.V0 request) {
        if (!request.hasStart()) {
            return QueryItem.above(DrivePaths.LOCK);
        }
        Bytes first = Reads.id(request.getStart().getContenderId()).bytes();
        return request.getStart().getIncluded() ? QueryItem.atLeast(first) : QueryItem.above(first);
    }

    private static boolean hasPoll(VoteStateRequest.V0 request) {
        return !request.hasStart() && request.getContent() != Content.DOCUMENTS;
    }

    private static boolean hasOtherChoices(VoteStateRequest.V0 request) {
        return hasPoll(request) && request.getWithAbstainAndLock();
    }
}
