package org.evo4j.system.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.read.Method;
import org.evo4j.client.read.Reads;
import org.evo4j.client.read.Recording;
import org.evo4j.index.QueryPlan;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.FieldValue;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.WhereClause;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The simulator proves what our plan visits, and upstream's verifier derives its own plan from the query. So it
 * accepts the proof and finds the same documents only if the two agree.
 */
class QueryPlanJudgeTest {
    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void upstreamWalksAsWeDo(int protocol) throws Exception {
        List<String> disagreements = new ArrayList<>();
        try (Shelf shelf = new Shelf(protocol, 120);
                Peer peer = Peer.start("native.mjs")) {
            for (int i = 0; i < Integer.getInteger("queries", 200); i++) {
                DocumentQuery query =
                        shelf.anyQuery().limit(shelf.random.nextBoolean() ? 100 : 2 + shelf.random.nextInt(6));

                DocumentsRequest.Builder request = request(shelf, query);
                judge(shelf, peer, query, request.build()).ifPresent(disagreements::add);

                List<Identifier> rows = ours(
                        shelf,
                        request.build(),
                        PlatformGrpc.newBlockingStub(shelf.channel).getDocuments(request.build()));
                if (!rows.isEmpty() && i % 8 == 0) {
                    DocumentQuery narrowed = narrowed(shelf, query, rows.get(rows.size() - 1));
                    judge(shelf, peer, narrowed, request(shelf, narrowed).build())
                            .ifPresent(disagreements::add);
                }
                if (!rows.isEmpty() && takesCursor(query)) {
                    Identifier id = rows.get(shelf.random.nextInt(rows.size()));
                    request.getV1Builder().setStartAt(ByteString.copyFrom(id.toArray()));
                    judge(shelf, peer, query.startAt(id), request.build()).ifPresent(disagreements::add);
                    request.getV1Builder().setStartAfter(ByteString.copyFrom(id.toArray()));
                    judge(shelf, peer, query.startAfter(id), request.build()).ifPresent(disagreements::add);
                }
            }
        }
        assertThat(disagreements).isEmpty();
    }

    /** What a stream asks when it has no cursor, with the order in full, as it is sent. */
    private static DocumentQuery narrowed(Shelf shelf, DocumentQuery query, Identifier row) {
        QueryPlan plan = QueryPlan.of(query, shelf.protocol)
                .narrowedTo(shelf.devnet.chain().document(shelf.type, row).orElseThrow());
        DocumentQuery sent = plan.query().limit(100);
        for (var by : plan.order()) {
            sent = sent.order().contains(by) ? sent : sent.orderBy(by.field());
        }
        return sent;
    }

    /** Resuming down towards an excluded bound, upstream includes that bound. We keep it out, and our proofs do too. */
    static boolean takesCursor(DocumentQuery query) {
        return query.conditions().stream()
                                .filter(each -> each.operator() == Operator.IN)
                                .count()
                        < 2
                && query.order().stream()
                        .noneMatch(order -> !order.ascending()
                                && query.conditions().stream()
                                                .filter(each -> each.field().equals(order.field()))
                                                .count()
                                        == 2);
    }

    /** The query exactly as drawn, without the changes by which the client avoids the faults of nodes. */
    private static DocumentsRequest.Builder request(Shelf shelf, DocumentQuery query) throws Exception {
        DocumentsRequest.Builder request =
                DocumentsRequest.parseFrom(shelf.ask(Reads.documents(DocumentQuery.of(shelf.type)), true)
                                .request()
                                .toArray())
                        .toBuilder();
        DocumentsRequest.V1.Builder v1 =
                request.getV1Builder().setLimit(query.limit().getAsInt());
        for (Condition each : query.conditions()) {
            v1.addWhereBuilder()
                    .setField(each.field())
                    .setOperator(WhereClause.Operator.valueOf(each.operator().name()))
                    .setValue(wire(each.operand()));
        }
        QueryPlan.of(query, shelf.protocol)
                .order()
                .forEach(each -> v1.addOrderByBuilder().setField(each.field()).setAscending(each.ascending()));
        return request;
    }

    private static FieldValue wire(Value value) {
        FieldValue.Builder out = FieldValue.newBuilder();
        value.asText().ifPresent(out::setText);
        value.asInteger().map(BigInteger::longValue).ifPresent(out::setSigned);
        value.asList().forEach(item -> out.getListBuilder().addValues(wire(item)));
        return out.build();
    }

    private static List<Identifier> ours(Shelf shelf, DocumentsRequest request, ReadResponse response) {
        Recording recording = new Recording(
                Method.DOCUMENTS,
                Bytes.of(request.toByteArray()),
                Bytes.of(response.toByteArray()),
                shelf.type.contract(),
                null);
        return recording.verify(shelf.verifier).value().asList().stream()
                .map(document -> (Identifier) document.get("$id").orElseThrow().toJava())
                .toList();
    }

    private static Optional<String> judge(Shelf shelf, Peer peer, DocumentQuery query, DocumentsRequest request) {
        ReadResponse response = PlatformGrpc.newBlockingStub(shelf.channel).getDocuments(request);
        List<Identifier> ours = ours(shelf, request, response);

        Map<String, Object> call = new LinkedHashMap<>();
        call.put(
                "where",
                query.conditions().stream()
                        .map(each -> List.of(each.field(), each.operator().symbol(), each.operand()))
                        .toList());
        call.put(
                "orderBy",
                query.order().stream()
                        .map(each -> List.of(each.field(), each.ascending() ? "asc" : "desc"))
                        .toList());
        call.put("limit", query.limit().getAsInt());
        query.cursor().ifPresent(cursor -> call.put(cursor.included() ? "startAt" : "startAfter", cursor.id()));
        String shown = shelf.protocol + " " + Json.write(call);
        call.putAll(Map.of("kind", "documents", "type", "book", "protocol", shelf.protocol.number()));
        call.put("contract", Bytes.of(shelf.type.contract().toBytes()).toHex());
        call.put(
                "proof",
                Bytes.of(response.getV1().getProof().getGrovedbProof().toByteArray())
                        .toHex());
        try {
            List<Identifier> theirs = peer.call("verify", Corpus.parse(Json.write(call)))
                    .get("documents")
                    .valueStream()
                    .map(document -> Identifier.parse(document.get("id").asString()))
                    .toList();
            return theirs.equals(ours)
                    ? Optional.empty()
                    : Optional.of(shown + ": ours " + ours.size() + ", theirs " + theirs.size() + "\n");
        } catch (Peer.Refusal refusal) {
            String message = refusal.getMessage();
            return Optional.of(shown + ": " + message.substring(Math.max(0, message.length() - 110)) + "\n");
        }
    }
}
