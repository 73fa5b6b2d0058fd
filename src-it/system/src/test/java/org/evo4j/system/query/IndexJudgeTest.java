package org.evo4j.system.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.IndexReads;
import org.evo4j.client.read.Reads;
import org.evo4j.document.Document;
import org.evo4j.grove.Total;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.QueryPlan;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.proto.ReadResponse;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.value.Json;
import org.evo4j.verify.EntryClaims;
import org.evo4j.verify.Page;
import org.evo4j.verify.TotalClaims;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/**
 * Upstream's verifier derives its own plan from a query, and allows no layer that this does not need. So it takes the
 * simulator's proof, and finds the same in it, only if the two agree. A query that we refuse it must refuse too.
 */
class IndexJudgeTest {
    private static final int QUERIES = Integer.getInteger("queries", 80);

    private static Forum forum;
    private static Peer peer;

    private final Set<String> disagreements = new TreeSet<>();
    private int answered;

    @BeforeAll
    static void start() throws IOException {
        peer = Peer.start("native.mjs");
        forum = new Forum(14, 60);
    }

    @AfterAll
    static void stop() {
        if (forum != null) {
            forum.close();
            peer.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"like", "seat"})
    void upstreamRebuildsTheSameDocuments(String type) throws IOException {
        for (int i = 0; i < QUERIES; i++) {
            DocumentQuery query =
                    forum.anyQuery(type, true).limit(forum.random.nextBoolean() ? 100 : 2 + forum.random.nextInt(6));
            try {
                EntryPlan plan = EntryPlan.of(query);
                Optional<List<Bytes>> stop = judge(plan).stoppedAt();
                for (EntryPlan next : stop.map(plan::after).orElse(List.of())) {
                    judge(next);
                }
            } catch (InvalidQueryException refused) {
                if (!refused.getMessage().contains("cannot resume")) {
                    requireRefusal(call("documents", query, query.order(), query.limit()), refused);
                }
            }
        }
        requireAgreement();
    }

    @Test
    void upstreamWalksAnArrayAsWeDo() throws IOException {
        for (int i = 0; i < 2 * QUERIES; i++) {
            DocumentQuery query = forum.anyQuery("post", true).limit(2 + forum.random.nextInt(20));
            try {
                List<Document> rows = judge(query);
                if (!rows.isEmpty()
                        && QueryPlanJudgeTest.takesCursor(query)
                        && query.conditions().stream().anyMatch(clause -> clause.operator() == Operator.CONTAINS)) {
                    judge(query.startAt(rows.get(rows.size() / 2).id()));
                }
            } catch (InvalidQueryException refused) {
                if (!refused.getMessage().contains("cannot resume")) {
                    requireRefusal(call("documents", query, query.order(), query.limit()), refused);
                }
            }
        }
        requireAgreement();
    }

    @Test
    void upstreamFindsTheSameTotals() throws IOException {
        for (int i = 0; i < 4 * QUERIES; i++) {
            TotalQuery query = forum.anyTotal();
            TotalPlan plan;
            try {
                plan = TotalPlan.of(query, forum.protocol);
            } catch (InvalidQueryException refused) {
                // Nodes have these two shapes too, but no way to page through them.
                if (!refused.getMessage().matches(".*(beside an in clause|only one field may have a range).*")) {
                    requireRefusal(call(query, query.groupBy(), List.of(), OptionalInt.empty()), refused);
                }
                continue;
            }
            Answer<TotalClaims.Groups> answer = forum.ask(IndexReads.total(query));
            Map<Bytes, Total> ours =
                    new HashMap<>(answer.verify(forum.verifier).value().byGroup());
            ours.values().removeIf(Total.ZERO::equals);
            compare(
                    call(query, plan.groupBy(), plan.order(), plan.limit()),
                    answer,
                    ours,
                    found -> totals(found, query));
        }
        requireAgreement();
    }

    private EntryClaims.Entries judge(EntryPlan plan) throws IOException {
        Answer<EntryClaims.Entries> answer = forum.ask(IndexReads.entries(plan));
        EntryClaims.Entries ours = answer.verify(forum.verifier).value();
        compare(
                call("documents", plan.query(), plan.order(), OptionalInt.of(plan.limit())),
                answer,
                ours.found().stream().map(entry -> summary(entry.document())).toList(),
                IndexJudgeTest::summaries);
        return ours;
    }

    private List<Document> judge(DocumentQuery query) throws IOException {
        Answer<Page> answer = forum.ask(Reads.documents(query));
        List<Document> ours = answer.verify(forum.verifier).value().documents();
        QueryPlan plan = QueryPlan.of(query, forum.protocol);
        Map<String, Object> call = call("documents", query, plan.order(), query.limit());
        query.cursor().ifPresent(cursor -> call.put("startAt", cursor.id()));
        compare(call, answer, ours.stream().map(IndexJudgeTest::summary).toList(), IndexJudgeTest::summaries);
        return ours;
    }

    private static String summary(Document document) {
        return document.id() + " " + document.ownerId() + " "
                + document.get("lang").orElse("") + " " + document.get("paid").orElse("");
    }

    private static List<String> summaries(JsonNode found) {
        return found.get("documents")
                .valueStream()
                .map(document -> Stream.of("/id", "/ownerId", "/data/lang", "/data/paid")
                        .map(at -> document.at(at).asString(""))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static Map<Bytes, Total> totals(JsonNode found, TotalQuery query) {
        Map<Bytes, Total> totals = new HashMap<>();
        for (JsonNode entry : found.get("value")) {
            totals.merge(
                    query.groupBy().isEmpty()
                            ? Bytes.EMPTY
                            : Bytes.fromHex(entry.get("key").asString()),
                    new Total(
                            Long.parseLong(entry.path("count").asString("0")),
                            new BigInteger(entry.path("sum").asString("0"))),
                    Total::plus);
        }
        totals.values().removeIf(Total.ZERO::equals);
        return totals;
    }

    private void compare(Map<String, Object> call, Answer<?> answer, Object ours, Function<JsonNode, Object> read)
            throws IOException {
        byte[] proof = ReadResponse.parseFrom(answer.response().toArray())
                .getV1()
                .getProof()
                .getGrovedbProof()
                .toByteArray();
        try {
            JsonNode found = verify(call, proof);
            answered++;
            if (!read.apply(found).equals(ours)
                    || !found.get("rootHash")
                            .asString()
                            .equals(answer.verify(forum.verifier).root().toHex())) {
                disagreements.add(Json.write(call) + ": ours " + ours + ", theirs " + read.apply(found) + "\n");
            }
        } catch (Peer.Refusal refusal) {
            disagreements.add(Json.write(call) + ": " + reason(refusal) + "\n");
        }
    }

    /** Upstream plans before it looks at the proof, so an error about the proof shows that it took the query. */
    private void requireRefusal(Map<String, Object> call, InvalidQueryException ours) {
        try {
            verify(call, new byte[] {9});
        } catch (Peer.Refusal refusal) {
            if (reason(refusal).contains("grovedb") && !reason(refusal).contains("query:")) {
                disagreements.add(Json.write(call) + ": only we refuse it: "
                        + ours.getMessage().replaceAll("Its indexes.*", "") + "\n");
            }
        }
    }

    private static JsonNode verify(Map<String, Object> call, byte[] proof) {
        Map<String, Object> whole = new HashMap<>(call);
        whole.put("protocol", forum.protocol.number());
        whole.put("contract", Bytes.of(forum.devnet.contract().toBytes()).toHex());
        whole.put("proof", Bytes.of(proof).toHex());
        return peer.call("verify", Corpus.parse(Json.write(whole)));
    }

    private static String reason(Peer.Refusal refusal) {
        return refusal.getMessage()
                .substring(refusal.getMessage().indexOf("}: ") + 3)
                .lines()
                .findFirst()
                .orElse("");
    }

    private static Map<String, Object> call(
            TotalQuery query, Optional<String> groupBy, List<Order> order, OptionalInt limit) {
        Map<String, Object> call = call("total", query.documents(), order, limit);
        call.put("groupBy", groupBy.stream().toList());
        call.put("measure", query.measure().toString());
        call.put("property", query.property());
        return call;
    }

    private static Map<String, Object> call(String kind, DocumentQuery query, List<Order> order, OptionalInt limit) {
        Map<String, Object> call = new LinkedHashMap<>();
        call.put("kind", kind);
        call.put("type", query.type().name());
        call.put(
                "where",
                query.conditions().stream()
                        .map(each -> List.of(each.field(), each.operator().symbol(), each.operand()))
                        .toList());
        call.put(
                "orderBy",
                order.stream()
                        .map(each -> List.of(each.field(), each.ascending() ? "asc" : "desc"))
                        .toList());
        limit.ifPresent(most -> call.put("limit", most));
        return call;
    }

    private void requireAgreement() {
        assertThat(disagreements).isEmpty();
        assertThat(answered).isGreaterThan(QUERIES / 5);
    }
}
