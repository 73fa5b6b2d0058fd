package org.evo4j.document;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.contract.Samples.OWNER;
import static org.evo4j.contract.Samples.id;
import static org.evo4j.contract.Samples.type;

import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.Violation;
import org.evo4j.contract.DocumentType;
import org.evo4j.query.DocumentQuery;
import org.junit.jupiter.api.Test;

class RecordMappingTest {
    private static final DocumentType ORDER = type("""
            'title':{'type':'string','position':0},
            'count':{'type':'integer','position':1},
            'state':{'type':'string','position':2},
            'buyer':{'type':'identifier','position':3},
            'photo':{'type':'array','byteArray':true,'position':4},
            'tags':{'type':'array','items':{'type':'integer'},'position':5},
            'due_at':{'type':'integer','position':6},
            'weight':{'type':'number','position':7},
            'address':{'type':'object','position':8,'properties':{'city':{'type':'string'},'zip':{'type':'integer'}}}
            """, "");

    private enum State {
        OPEN,
        SENT
    }

    private record Address(String city, OptionalInt zip) {}

    private record Order(
            String title,
            int count,
            State state,
            Identifier buyer,
            Optional<Bytes> photo,
            List<Short> tags,
            @PropertyName("due_at") Instant due,
            double weight,
            Optional<Address> address) {}

    private static final Order FULL = new Order(
            "Tea",
            3,
            State.SENT,
            id(4),
            Optional.of(Bytes.fromHex("00ff")),
            List.of((short) 1, (short) 300),
            Instant.ofEpochMilli(1_800_000_000_000L),
            0.5,
            Optional.of(new Address("Oslo", OptionalInt.of(150))));

    private static Document stored(Document document) {
        return Document.fromBytes(
                ORDER,
                document.toBuilder()
                        .id(id(5))
                        .revision(1)
                        .timestamp(Timestamp.CREATED_AT, 1_000)
                        .build()
                        .toBytes());
    }

    private static void mismatch(Runnable call, String... paths) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        RecordMismatchException.class,
                        e -> assertThat(e.mismatches()).map(Violation::path).containsExactly(paths));
    }

    @Test
    void aRecordSurvivesStorage() {
        Order sparse =
                new Order(null, 0, State.OPEN, id(4), Optional.empty(), List.of(), Instant.EPOCH, 1, Optional.empty());

        assertThat(ORDER.newDocument(OWNER, FULL).get("due_at")).contains(1_800_000_000_000L);
        assertThat(ORDER.newDocument(OWNER, sparse).properties()).doesNotContainKeys("title", "photo", "address");
        assertThat(stored(ORDER.newDocument(OWNER, FULL)).as(Order.class)).isEqualTo(FULL);
        assertThat(stored(ORDER.newDocument(OWNER, sparse)).as(Order.class)).isEqualTo(sparse);
    }

    private enum Stage implements EnumValue {
        IN_REVIEW("in-review"),
        NONE("");

        private final String value;

        Stage(String value) {
            this.value = value;
        }

        @Override
        public String value() {
            return value;
        }
    }

    @Test
    void aConstantMayStandForOtherTextThanItsName() {
        record Staged(Stage state) {}

        for (Stage stage : Stage.values()) {
            Document document = stored(ORDER.newDocument(OWNER, new Staged(stage)));

            assertThat(document.get("state")).contains(stage.value());
            assertThat(document.as(Staged.class)).isEqualTo(new Staged(stage));
        }
        mismatch(() -> ORDER.newDocument(OWNER, Map.of("state", "IN_REVIEW")).as(Staged.class), "/state");
    }

    @Test
    void suchAConstantServesInMapsAndQueriesToo() {
        assertThat(ORDER.newDocument(OWNER, FULL).with("state", Stage.IN_REVIEW).get("state"))
                .contains("in-review");
        assertThat(DocumentQuery.of(ORDER).where("state", "==", Stage.IN_REVIEW))
                .isEqualTo(DocumentQuery.of(ORDER).where("state", "==", "in-review"));
        assertThat(DocumentQuery.of(ORDER).where("state", "in", List.of(Stage.values())))
                .isEqualTo(DocumentQuery.of(ORDER).where("state", "in", List.of("in-review", "")));
    }

    @Test
    void readsOtherJavaTypesForTheSameValues() {
        record View(String buyer, BigInteger count, Set<Long> tags, float weight, Map<String, Object> address) {}

        assertThat(ORDER.newDocument(OWNER, FULL).as(View.class))
                .isEqualTo(new View(
                        id(4).toString(),
                        BigInteger.valueOf(3),
                        Set.of(1L, 300L),
                        0.5f,
                        Map.of("city", "Oslo", "zip", 150L)));
    }

    @Test
    void readsSystemFieldsAndNeverWritesThem() {
        record Entry(
                @PropertyName("$id") Identifier id,
                @PropertyName("$revision") long revision,
                @PropertyName("$createdAt") Instant created,
                @PropertyName("$price") OptionalLong price,
                String title) {}
        Entry entry = stored(ORDER.newDocument(OWNER, FULL)).as(Entry.class);

        assertThat(entry).isEqualTo(new Entry(id(5), 1, Instant.ofEpochSecond(1), OptionalLong.empty(), "Tea"));
        assertThat(ORDER.newDocument(OWNER, entry).properties()).containsOnlyKeys("title");
    }

    @Test
    void anEditKeepsWhatTheRecordDoesNotName() {
        record City(String city) {}
        record Move(City address, Optional<String> title) {}
        Document edited = stored(ORDER.newDocument(OWNER, FULL)).edit(new Move(new City("Bergen"), Optional.empty()));

        assertThat(edited.revision()).hasValue(2);
        assertThat(edited.properties())
                .containsEntry("count", 3L)
                .containsEntry("address", Map.of("city", "Bergen", "zip", 150L))
                .doesNotContainKey("title");
    }

    @Test
    void namesEveryComponentThatDoesNotFit() {
        record Wrong(int title, byte due_at, List<Byte> tags, String colour, Address count, State address) {}

        mismatch(
                () -> ORDER.newDocument(OWNER, FULL).as(Wrong.class),
                "/title",
                "/due_at",
                "/tags/1",
                "/colour",
                "/count",
                "/address");
        mismatch(
                () -> ORDER.newDocument(OWNER, Map.of("state", "LOST", "weight", 1))
                        .as(Order.class),
                "/count",
                "/state");
        mismatch(
                () -> ORDER.newDocument(
                        OWNER, new Wrong(1, (byte) 1, null, null, new Address("a", OptionalInt.empty()), null)),
                "/colour",
                "/count");
    }

    @Test
    void doesNotTakeAPlainNameForASystemField() {
        record Priced(long price) {}

        assertThatThrownBy(() -> ORDER.newDocument(OWNER, new Priced(5)))
                .hasMessageContaining("@PropertyName(\"$price\")");
    }

    @Test
    void reportsARecordsOwnRefusal() {
        record Titled(String title) {
            Titled {
                requireNonNull(title, "title");
            }
        }

        assertThat(ORDER.newDocument(OWNER, FULL).as(Titled.class)).isEqualTo(new Titled("Tea"));
        assertThatThrownBy(() -> ORDER.newDocument(OWNER, Map.of()).as(Titled.class))
                .isInstanceOf(RecordMismatchException.class)
                .hasCauseInstanceOf(NullPointerException.class);
    }
}
