package org.evo4j.grove;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.grove.Sketch.boundary;
import static org.evo4j.grove.Sketch.concat;
import static org.evo4j.grove.Sketch.item;
import static org.evo4j.grove.Sketch.itemBytes;
import static org.evo4j.grove.Sketch.node;
import static org.evo4j.grove.Sketch.text;
import static org.evo4j.grove.Sketch.tree;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One test for each rule. Most forgeries here keep the honest root, so no signature would catch them. */
class GroveProofTest {
    private static final PathQuery ALL = PathQuery.of(List.of(), Query.all(true));
    private static final PathQuery ALL_BELOW =
            PathQuery.of(List.of(), Query.all(true).withSubquery(Query.all(true)));
    private static final Sketch HONEST = item("d").between(item("b"), item("f"));

    private static PathQuery key(String... path) {
        return PathQuery.element(Arrays.stream(path).map(Sketch::text).toList());
    }

    private static List<String> keys(Matches matches) {
        return matches.found().stream()
                .map(match -> new String(match.key().toArray(), UTF_8))
                .toList();
    }

    private static void refused(String reason, ThrowingCallable check) {
        assertThatThrownBy(check).isInstanceOf(DecodeException.class).hasMessageContaining(reason);
    }

    private static byte[] hex(String hex) {
        return Bytes.fromHex(hex).toArray();
    }

    @Test
    void absenceNeedsBothNeighboursOrAnEdge() {
        GroveProof proof =
                boundary("d").between(boundary("b"), item("f").collapsed()).proof();
        assertThat(proof.root()).isEqualTo(HONEST.proof().root());
        assertThat(proof.answer(key("c")).found()).isEmpty();
        assertThat(proof.answer(key("a")).found()).isEmpty();
        assertThat(proof.answer(key("c", "below")).found()).isEmpty();
        refused("hides keys", () -> proof.answer(key("e")));
        refused("hides keys", () -> proof.answer(key("f")));
        refused("hides a value", () -> proof.answer(key("d")));
    }

    @Test
    void rangeMayHideNothingInside() {
        assertThat(keys(HONEST.proof().answer(ALL))).containsExactly("b", "d", "f");
        GroveProof holed = item("d").hidden().between(item("b"), item("f")).proof();
        assertThat(holed.root()).isEqualTo(HONEST.proof().root());
        refused("hides keys", () -> holed.answer(ALL));

        GroveProof tail =
                boundary("d").between(item("b").collapsed(), item("f")).proof();
        assertThat(keys(tail.answer(PathQuery.of(List.of(), Query.of(List.of(QueryItem.above(text("d"))), true)))))
                .containsExactly("f");
    }

    @Test
    void remainderIsHiddenOnlyAtTheLimit() {
        GroveProof two = item("d").between(item("b"), item("f").collapsed()).proof();
        assertThat(two.answer(ALL.withLimit(2)).limitReached()).isTrue();
        refused("hides keys", () -> two.answer(ALL.withLimit(3)));
        refused("more results", () -> two.answer(ALL.withLimit(1)));
    }

    @Test
    void oneLimitCountsResultsAndTreesWithoutAMatch() {
        Sketch miss = boundary("y");
        Sketch hit = item("x");
        Sketch top = tree("b", false, hit.hash())
                .between(
                        tree("a", false, miss.hash()),
                        tree("c", false, hit.hash()).collapsed());
        PathQuery query = PathQuery.of(List.of(), Query.all(true).withSubquery(Query.key(text("x"))));
        GroveProof proof = Sketch.proof(top.ops(), Map.of("a", miss.layer(), "b", hit.layer()));

        assertThat(keys(proof.answer(query.withLimit(2)))).containsExactly("x");
        assertThat(proof.answer(query.withLimit(2)).limitReached()).isTrue();
        refused("hides keys", () -> proof.answer(query.withLimit(3)));
    }

    @Test
    void directionMustBeTheQuerysAndNeverChange() {
        byte[] descending = concat(
                item(0x0a, "f").ops(),
                item(0x0a, "d").ops(),
                hex("12"),
                item(0x0a, "b").ops(),
                hex("13"));
        GroveProof proof = Sketch.proof(descending, Map.of());
        assertThat(proof.root()).isEqualTo(HONEST.proof().root());
        assertThat(keys(proof.answer(PathQuery.of(List.of(), Query.all(false)))))
                .containsExactly("f", "d", "b");
        refused("against the query's direction", () -> proof.answer(ALL));

        // Pushes the right subtree first, so that d would seem to be the last key.
        byte[] sidestep = concat(item("f").collapsed().ops(), item("d").ops(), hex("12"));
        refused("changes direction", () -> Sketch.proof(sidestep, Map.of()));
        refused("out of order", () -> item("b").between(item("d"), item("f")).proof());
        refused("out of order", () -> item("b").between(item("b"), item("f")).proof());
    }

    @Test
    void stackMustEndInOneTree() {
        refused("needs two nodes", () -> Sketch.proof(concat(item("a").ops(), hex("10")), Map.of()));
        refused(
                "leaves 2 trees",
                () -> Sketch.proof(concat(item("a").ops(), item("b").ops()), Map.of()));

        refused("no room", () -> Sketch.proof(concat(HONEST.ops(), item("g").ops(), hex("11")), Map.of()));
        refused("follow its end", () -> GroveProof.parse(concat(hex("01"), HONEST.layer(), hex("00"))));
    }

    @Test
    void collapsedSubtreeTakesNoChildren() {
        refused(
                "no room",
                () -> HONEST.collapsed().between(item("a"), item("z")).proof());
    }

    @Test
    void itemMustBeBoundByItsHash() {
        byte[] hash = MerkHash.value(itemBytes("true"));
        byte[] forged = node(0x04, "k", itemBytes("false"), hash, hash).ops();
        byte[] honest = node(0x04, "k", itemBytes("true"), hash, hash).ops();
        refused("not bound", () -> Sketch.proof(honest, Map.of()));
        refused("not bound", () -> oldEnvelope(forged, "01"));
        refused("other options", () -> oldEnvelope(honest, "00"));
        assertThat(keys(oldEnvelope(honest, "01").answer(ALL))).containsExactly("k");
    }

    private static GroveProof oldEnvelope(byte[] ops, String option) {
        return GroveProof.parse(
                new ByteWriter().u8(0).bytes(ops).u8(0).raw(hex(option)).toArray());
    }

    @Test
    void treeOnTheRouteNeedsItsOwnLayer() {
        byte[] top = tree("t", false, HONEST.hash()).ops();
        assertThat(keys(Sketch.proof(top, Map.of("t", HONEST.layer())).answer(ALL_BELOW)))
                .hasSize(3);
        refused("leaves out the layer", () -> Sketch.proof(top, Map.of()).answer(ALL_BELOW));
        refused("leaves out the layer", () -> Sketch.proof(top, Map.of()).answer(ALL));
        refused(
                "does not match",
                () -> Sketch.proof(top, Map.of("t", item("b").layer())).answer(ALL_BELOW));
    }

    @Test
    void treeThatClaimsToBeEmptyMustHashAsEmpty() {
        assertThat(tree("t", true, MerkHash.empty())
                        .proof()
                        .answer(key("t", "d"))
                        .found())
                .isEmpty();

        byte[] full = Element.tree(Optional.of(text("root"))).toBytes();
        byte[] hash = MerkHash.combine(MerkHash.value(full), HONEST.hash());
        GroveProof forged = node(0x04, "t", Element.tree(Optional.empty()).toBytes(), hash, hash)
                .proof();
        assertThat(forged.root())
                .isEqualTo(tree("t", false, HONEST.hash()).proof().root());
        refused("does not match", () -> forged.answer(key("t", "d")));
    }

    @Test
    void treeAsAResultCarriesItsRoot() {
        byte[] element = Element.sumTree(Optional.of(text("root")), -7).toBytes();
        byte[] hash = MerkHash.combine(MerkHash.value(element), HONEST.hash());
        assertThat(node(0x1c, "t", element, hash, hash, hex("00"), HONEST.hash())
                        .proof()
                        .answer(ALL)
                        .found())
                .singleElement()
                .extracting(Matches.Match::element)
                .isEqualTo(Element.sumTree(Optional.of(text("root")), -7));
        refused(
                "does not match",
                () -> node(0x1c, "t", element, hash, hash, hex("00"), MerkHash.empty())
                        .proof());
    }

    @Test
    void extraLayersPassOnlyWhereQueriesShareAProof() {
        GroveProof proof = Sketch.proof(HONEST.ops(), Map.of("z", HONEST.layer()));
        refused("does not need", () -> proof.answer(ALL));
        assertThat(keys(proof.answerPart(ALL))).hasSize(3);
    }

    @Test
    void referenceBindsItsTarget() {
        byte[] reference =
                MerkHash.value(Element.reference(4, List.of(text("id"))).toBytes());
        byte[] hash = MerkHash.combine(reference, MerkHash.value(itemBytes("target")));
        Sketch honest = node(0x06, "k", itemBytes("target"), hash, reference);
        assertThat(honest.proof().root()).isEqualTo(Bytes.of(honest.hash()));
        assertThat(node(0x06, "k", itemBytes("other"), hash, reference).proof().root())
                .isNotEqualTo(honest.proof().root());

        byte[] bare = Element.reference(4, List.of(text("id"))).toBytes();
        refused(
                "without its target",
                () -> node(0x04, "k", bare, hash, hash).proof().answer(ALL));
    }

    @ParameterizedTest
    @CsvSource({"20, 0", "14, 8", "24, 8", "30, 8", "31, 8", "40, 16", "41, 16", "60, 24", "61, 24"})
    void countedAndSummedItemsHashTheirNumbers(String op, int width) {
        byte[] numbers = hex("07".repeat(width));
        Sketch item = node(Integer.parseInt(op, 16), "k", itemBytes("v"), MerkHash.value(itemBytes("v")), numbers);
        assertThat(item.proof().root()).isEqualTo(Bytes.of(item.hashing(numbers).hash()));
        assertThat(keys(item.proof().answer(ALL))).containsExactly("k");
    }

    @ParameterizedTest
    @CsvSource({
        "0103, ''",
        "040203, ''",
        "0a0200000000000000000000000000000009, ''",
        "0502, 0000000000000002",
        "060203, 0000000000000002",
        "0703, fffffffffffffffe",
        "080203, 0000000000000002fffffffffffffffe",
        "0902ff000000000000000000000000000009, 0000000000000002ff000000000000000000000000000009",
        "0bff000000000000000000000000000009, ff00000000000000000000000000000901"
    })
    void featuresHashOnlyTheProvableNumbers(String feature, String hashed) {
        byte[] element = Element.tree(Optional.empty()).toBytes();
        byte[] hash = MerkHash.combine(MerkHash.value(element), MerkHash.empty());
        Sketch node = node(0x07, "t", element, hash, hash, hex(feature));
        assertThat(node.proof().root())
                .isEqualTo(Bytes.of(node.hashing(hex(hashed)).hash()));
    }

    @ParameterizedTest
    @CsvSource({"16010172000300", "1701017203040200000101017800", "0f16010172000300"})
    void rankedTreeBindsItsRankings(String tree) {
        byte[] rankings = MerkHash.value(hex("99"));
        byte[] hash = MerkHash.combine(MerkHash.value(hex(tree)), HONEST.hash(), rankings);
        byte[] top = node(0x04, "t", hex(tree), hash, hash).ops();
        Function<byte[], Matches> with = digest -> Sketch.proof(
                        top,
                        Map.of(
                                "t",
                                new ByteWriter()
                                        .u8(5)
                                        .bytes(concat(digest, HONEST.ops()))
                                        .u8(0)
                                        .toArray()))
                .answer(ALL_BELOW);
        assertThat(keys(with.apply(rankings))).hasSize(3);
        refused("does not match", () -> with.apply(MerkHash.empty()));
        refused(
                "wrong kind",
                () -> Sketch.proof(top, Map.of("t", HONEST.layer())).answer(ALL_BELOW));
    }

    @Test
    void unknownFormsAskForAnUpgrade() {
        List<ThrowingCallable> newer = List.of(
                () -> GroveProof.parse(hex("02")),
                () -> GroveProof.parse(hex("0107")),
                () -> Sketch.proof(hex("70"), Map.of()),
                () -> node(0x03, "k", hex("2200"), MerkHash.empty()).proof().answer(ALL));
        newer.forEach(check -> assertThatThrownBy(check).isInstanceOf(UpgradeRequiredException.class));
    }

    @Test
    void sizeIsBounded() {
        byte[] hidden = item("a").hidden().ops();
        ByteWriter tall = new ByteWriter().raw(hidden);
        ByteWriter endless = new ByteWriter();
        Map<String, byte[]> wide = new HashMap<>();
        byte[] deep = HONEST.layer();
        for (int i = 0; i < 129; i++) {
            tall.raw(hidden).u8(0x10);
            wide.put("k" + i, HONEST.layer());
            deep = Sketch.layer(hidden, Map.of("k", deep));
        }
        for (int i = 0; i <= 50_000; i++) {
            endless.raw(hidden);
        }
        byte[] nested = concat(hex("01"), deep);
        refused("higher than 92", () -> Sketch.proof(tall.toArray(), Map.of()));
        refused("more than 128", () -> Sketch.proof(hidden, wide));
        refused("deeper than 128", () -> GroveProof.parse(nested));
        refused("more than 50000", () -> Sketch.proof(endless.toArray(), Map.of()));
        refused("claims", () -> Sketch.proof(hex("20016bffffffff"), Map.of()));
    }
}
