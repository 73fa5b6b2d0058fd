package org.evo4j.cli.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.EnumValue;
import org.evo4j.plan.ContractCheck;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An ordinary contract and awkward ones, all compiled in one run. */
class JavaGeneratorTest {
    private static final String SHOP = """
            {"version":2,"schemaDefs":{"place":{"type":"object","description":"A place","additionalProperties":false,
              "required":["city"],"properties":{"city":{"type":"string","position":0},"kind":{"type":"string","enum":["home"],"position":1}}}},
            "documentSchemas":{"order":{"type":"object","description":"An order","additionalProperties":false,
              "required":["title","status","count","options","secret","lower","added"],"transient":["secret"],
              "indices":[{"name":"byStatus","properties":[{"status":"asc"}]}],
              "properties":{
                "title":{"type":"string","maxLength":63,"description":"What was ordered","position":0},
                "status":{"type":"string","maxLength":20,"enum":["open","pending-review"],"position":1},
                "count":{"type":"integer","minimum":1,"maximum":100,"position":2},
                "unit_price":{"type":"integer","minimum":0,"position":3},
                "dueAt":{"type":"integer","minimum":0,"maximum":9007199254740991,"position":4},
                "level":{"type":"integer","enum":[0,1,2],"position":5},
                "weight":{"type":"number","enum":[0.5,1],"position":6},
                "gift":{"type":"boolean","position":7},
                "buyer":{"type":"identifier","position":8},
                "photo":{"type":"array","byteArray":true,"maxItems":99,"position":9},
                "tags":{"type":"array","maxItems":4,"items":{"type":"string","maxLength":9,"enum":["new","old"]},"position":10},
                "address":{"$ref":"#/$defs/place","description":"Where it goes","position":11},
                "options":{"type":"object","additionalProperties":false,"position":12,"properties":{"fast":{"type":"boolean","position":0}}},
                "secret":{"type":"string","position":13},
                "lower":{"type":"string","maxLength":63,"position":14,"generatedFrom":{"function":"sys.stringTransformations.lowercase","params":["title"]}},
                "added":{"type":"integer","requiredSince":2,"position":15}}}}}""";

    private static final String USER = """
            package user;

            import java.util.List;
            import shop.Order;

            /** Uses the records. */
            public final class User {
                private User() {}

                /** Constants. */
                public static final List<String> NAMES = List.of(Order.TYPE_NAME, Order.Properties.UNIT_PRICE,
                        Order.Properties.ADDRESS_CITY, Order.Indexes.BY_STATUS);

                /** A record. */
                public static final Order ORDER = Order.builder().title("Tea").status(Order.Status.PENDING_REVIEW)
                        .count(3).unitPrice(250).tags(new java.util.ArrayList<>(List.of(Order.Tags.NEW))).secret("s")
                        .added(1L).address(new Order.Address("Oslo", Order.AddressKind.HOME)).build();

                /** Leaves out the count. */
                public static final Runnable INCOMPLETE = Order.builder().title("Tea").status(Order.Status.OPEN)::build;
            }
            """;

    /** Names that Platform allows. */
    private static final List<String> NAMES = List.of(String.join(
                    " ",
                    "class int null true enum record var yield sealed permits this new _ __ - 1 1st 2-fa a-b a_b aB ab AB Ab",
                    "aB_2 A_B_2 toString to_string hashCode wait notify notifyAll getClass clone finalize equals builder",
                    "build toBuilder value values valueOf name data serialVersionUID String List Object Objects Record Long",
                    "Integer Double Boolean Override Builder Properties Indexes Nullable NullMarked PropertyName EnumValue",
                    "BigInteger Bytes Identifier NullPointerException ListDocument TYPE_NAME java org javax names con NUL",
                    "package-info module-info",
                    "x".repeat(64),
                    "x".repeat(63) + "y")
            .split(" ", -1));

    private static final List<String> TEXTS = List.of(
            "",
            " ",
            "*/ class Injected {} /*",
            "**/",
            "*\n/",
            "\\u000a",
            "\\u002a\\u002f",
            "\\\\u000a \\u",
            "ends with \\",
            "\u00e9" + "\\u0022",
            "\\\u00e9\\",
            "\" + 1 + \"",
            "@deprecated",
            "a\n@param x",
            "{@code",
            "{@link Nowhere} }",
            "<html><script>",
            "<!--",
            "&",
            "&bogus; &#0;",
            "$L $T $> $[ $",
            "%s",
            "a\r\nb\tc",
            "\0" + "1\u001a\u001b[31m\u007f\u0085",
            "\u202eright\u2066\u2028\u200f",
            "\u2003",
            "caf\u00e9",
            "\u65e5\u672c",
            "\ud83e\udee8",
            "\uffff",
            "<=",
            "1.5",
            "A+",
            "A-",
            "long ".repeat(1_000),
            "w".repeat(5_120));

    private static final Map<String, DataContract> CONTRACTS = contracts();

    private static Compiled compiled;

    private static Map<String, DataContract> contracts() {
        Map<String, DataContract> contracts = new LinkedHashMap<>();
        contracts.put("shop", DataContract.fromJson(SHOP));
        contracts.put(
                "names.types",
                contract(each(NAMES, name -> object(Map.of(name, object(Map.of(name, choice(List.of("a")))))))));
        contracts.put(
                "names.members",
                contract(Map.of(
                        "longs", required(each(NAMES, name -> Map.of("type", "integer"))),
                        "lists", object(each(NAMES, name -> Map.of("type", "array", "items", choice(List.of("a"))))),
                        "objects",
                                required(each(
                                        NAMES, name -> object(Map.of("a", Map.of("type", "integer", "minimum", 0))))),
                        "values", object(Map.of("value", choice(NAMES))))));
        Map<String, Object> texts = each(TEXTS, text -> with(choice(List.of(text)), "description", text));
        contracts.put(
                "texts.members",
                contract(Map.of(
                        "all",
                        with(
                                object(texts),
                                "indices",
                                TEXTS.stream()
                                        .map(text -> Map.of("name", text, "properties", List.of(Map.of(text, "asc"))))
                                        .toList()),
                        "values",
                        object(Map.of("value", choice(TEXTS))))));
        contracts.put(
                "texts.types",
                contract(each(
                        TEXTS, text -> with(object(Map.of("a", Map.of("type", "boolean"))), "description", text))));
        contracts.put(
                "large",
                contract(Map.of(
                        "wide",
                        integers(100),
                        "widest",
                        integers(127),
                        "d".repeat(64),
                        deep(20),
                        "many",
                        object(Map.of("most", choice(numbered(1_000)), "more", choice(numbered(5_000)))),
                        "wordy",
                        with(
                                object(Map.of("a", choice(List.of("a", "v".repeat(70_000), "b")))),
                                "description",
                                "half \ud800 " + "word ".repeat(20_000)),
                        "system",
                        object(Map.of(
                                "$createdAt", Map.of("type", "integer"), "createdAt", Map.of("type", "integer"))))));
        return contracts;
    }

    private static DataContract contract(Map<String, Object> types) {
        return DataContract.builder().documentSchemas(Value.of(types).asMap()).build();
    }

    private static Map<String, Object> each(List<String> names, Function<String, Object> schema) {
        Map<String, Object> all = new LinkedHashMap<>();
        names.forEach(name -> all.put(name, schema.apply(name)));
        return all;
    }

    private static Map<String, Object> with(Object schema, String keyword, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(Value.of(schema).asMap());
        more.put(keyword, value);
        return more;
    }

    private static Map<String, Object> object(Map<String, Object> properties) {
        Map<String, Object> placed = new LinkedHashMap<>();
        properties.forEach((name, schema) -> placed.put(name, with(schema, "position", placed.size())));
        return Map.of("type", "object", "properties", placed, "additionalProperties", false);
    }

    private static Map<String, Object> required(Map<String, Object> properties) {
        return with(object(properties), "required", properties.keySet());
    }

    private static Map<String, Object> choice(List<String> values) {
        return Map.of("type", "string", "enum", values);
    }

    private static List<String> numbered(int count) {
        return IntStream.range(0, count).mapToObj(i -> "n" + i).toList();
    }

    private static Map<String, Object> integers(int count) {
        return required(each(numbered(count), name -> Map.of("type", "integer")));
    }

    private static Map<String, Object> deep(int levels) {
        return required(Map.of("d".repeat(64), levels == 0 ? Map.of("type", "boolean") : deep(levels - 1)));
    }

    @BeforeAll
    static void compile(@TempDir Path folder) throws Exception {
        compiled = new Compiled(folder, CONTRACTS, Files.writeString(folder.resolve("User.java"), USER));
    }

    @AfterAll
    static void close() throws Exception {
        if (compiled != null) {
            compiled.close();
        }
    }

    static Stream<String> packages() {
        return CONTRACTS.keySet().stream();
    }

    private static Object user(String field) throws ReflectiveOperationException {
        return compiled.load("user.User").getField(field).get(null);
    }

    private static List<String> declarations(Class<?> record) {
        return Stream.of(record.getRecordComponents())
                .map(component -> (component.getAnnotatedType().isAnnotationPresent(Nullable.class) ? "@Nullable " : "")
                        + component.getGenericType().getTypeName().replaceAll("[\\w.]+[.$]", "") + " "
                        + component.getName())
                .toList();
    }

    private static Map<String, String> constants(String contract) throws ClassNotFoundException {
        Map<String, String> constants = new LinkedHashMap<>();
        for (Object constant : compiled.load(contract + ".Values$Value").getEnumConstants()) {
            constants.put(((EnumValue) constant).value(), ((Enum<?>) constant).name());
        }
        return constants;
    }

    @ParameterizedTest
    @MethodSource("packages")
    void documentsSurviveTheirRecords(String contract) throws Exception {
        compiled.assertRoundTrips(contract);
    }

    @Test
    void aComponentHoldsEveryValueAndIsNullableOnlyIfADocumentCanLackIt() throws Exception {
        assertThat(ContractCheck.of(CONTRACTS.get("shop"), ProtocolVersion.LATEST)
                        .violations())
                .isEmpty();
        assertThat(declarations(compiled.record("shop", "order")))
                .containsExactly(
                        "String title",
                        "Status status",
                        "int count",
                        "@Nullable BigInteger unitPrice",
                        "@Nullable Long dueAt",
                        "@Nullable Integer level",
                        "@Nullable Double weight",
                        "@Nullable Boolean gift",
                        "@Nullable Identifier buyer",
                        "@Nullable Bytes photo",
                        "@Nullable List<Tags> tags",
                        "@Nullable Address address",
                        "Options options",
                        "@Nullable String secret",
                        "@Nullable String lower",
                        "@Nullable Long added");
        assertThat(declarations(compiled.load("shop.Order$Address")))
                .containsExactly("String city", "@Nullable AddressKind kind");
    }

    @Test
    void theBuilderMakesAValidDocument() throws Exception {
        Record order = (Record) user("ORDER");
        Document document = CONTRACTS.get("shop").documentType("order").newDocument(DataContract.UNASSIGNED, order);

        assertThat(Json.write(document.properties()))
                .isEqualTo("{\"title\":\"Tea\",\"status\":\"pending-review\",\"count\":3,\"unit_price\":250,"
                        + "\"tags\":[\"new\"],\"address\":{\"city\":\"Oslo\",\"kind\":\"home\"},\"options\":{},"
                        + "\"secret\":\"s\",\"added\":1}");
        assertThat(DocumentRules.checkProperties(document)).isEmpty();
        assertThat((List<?>) order.getClass().getMethod("tags").invoke(order)).isUnmodifiable();
        assertThatThrownBy(((Runnable) user("INCOMPLETE"))::run).hasMessage("count is required");
        assertThat(user("NAMES")).isEqualTo(List.of("order", "unit_price", "address.city", "byStatus"));
    }

    @Test
    void descriptionsAndLimitsBecomeJavadoc() {
        assertThat(compiled.source("shop", "order"))
                .contains(
                        "/**\n * An order.\n",
                        " * @param title What was ordered. Limits: maxLength 63.\n",
                        " * @param level The property {@code level}. Limits: enum [0, 1, 2].\n",
                        "maxItems 4. Each item: enum",
                        " * @param address Where it goes.\n",
                        "/**\n     * A place.\n");
    }

    @Test
    void aDescriptionStaysText() {
        Map.of(
                        "*/ class Injected {} /*", "*&#47; class Injected {} /*.",
                        "\\u000a", "&#92;u000a.",
                        "a\n@param x", "a &#64;param x.",
                        "<html><script>", "&lt;html&gt;&lt;script&gt;.",
                        "$L $T $> $[ $", "$L $T $&gt; $[ $.",
                        "\u202eright\u2066\u2028\u200f", "&#92;u202eright&#92;u2066 \\u200f.",
                        "caf\u00e9", "caf\\u00e9.")
                .forEach((text, javadoc) ->
                        assertThat(compiled.source("texts.types", text)).contains("/**\n * " + javadoc + "\n"));
    }

    @Test
    void everyEnumValueKeepsItsTextUnderAReadableName() throws Exception {
        assertThat(constants("texts.members").keySet()).containsExactlyElementsOf(TEXTS);
        assertThat(constants("names.members").keySet()).containsExactlyElementsOf(NAMES);
        assertThat(constants("texts.members"))
                .containsEntry("", "EMPTY")
                .containsEntry("caf\u00e9", "CAFE")
                .containsEntry("\u65e5\u672c", "U65E5_U672C")
                .containsEntry("1.5", "_1_5")
                .containsEntry("A+", "A_PLUS")
                .containsEntry("A-", "A_MINUS")
                .containsEntry("<=", "LESS_THAN_SIGN_EQUALS_SIGN");
    }

    @Test
    void theFirstOfCollidingPropertiesKeepsTheName() throws Exception {
        assertThat(Stream.of(compiled.record("names.members", "longs").getRecordComponents())
                        .map(RecordComponent::getName))
                .containsSubsequence("class_", "record", "lowLine", "_1st", "aB", "aB_2", "aB_3", "toString_", "java");
    }

    @Test
    void classesHideNothingOfJavaAndDifferOnEveryFileSystem() throws Exception {
        List<String> classes = new ArrayList<>();
        for (DocumentType type : CONTRACTS.get("names.types").documentTypes()) {
            classes.add(compiled.record("names.types", type.name()).getSimpleName());
        }

        assertThat(classes)
                .contains("StringDocument", "Document1st", "ConDocument")
                .doesNotContain("String", "List", "Object", "Record");
        assertThat(classes.stream().map(name -> name.toLowerCase(Locale.ROOT))).doesNotHaveDuplicates();
    }

    @Test
    void anEnumTooLargeForJavaIsText() throws Exception {
        assertThat(declarations(compiled.record("large", "many")))
                .containsExactlyInAnyOrder("@Nullable Most most", "@Nullable String more");
    }

    @Test
    void whatNeitherJavaNorPlatformAllowsIsAClearError() {
        JavaPackage target = new JavaPackage("p");

        assertThatThrownBy(() -> JavaGenerator.generate(contract(Map.of("wide", integers(128))), target))
                .isInstanceOf(Evo4jException.class)
                .hasMessageContainingAll("'wide'", "128 components");
        assertThatThrownBy(() -> JavaGenerator.generate(contract(Map.of("n".repeat(70_000), integers(1))), target))
                .isInstanceOf(Evo4jException.class)
                .hasMessageContaining("70000 characters");
    }

    @Test
    void theSourceDependsOnNeitherIdNorLocale() {
        DataContract contract = CONTRACTS.get("names.members");
        DataContract published = contract.toBuilder()
                .id(DataContract.deriveId(DataContract.UNASSIGNED, 1))
                .version(7)
                .build();
        List<SourceFile> expected = JavaGenerator.generate(contract, new JavaPackage("p"));
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr"));
        try {
            assertThat(JavaGenerator.generate(published, new JavaPackage("p"))).isEqualTo(expected);
        } finally {
            Locale.setDefault(usual);
        }
    }
}
