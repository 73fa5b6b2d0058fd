package org.evo4j.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.contract.Samples.ID;
import static org.evo4j.contract.Samples.OWNER;
import static org.evo4j.contract.Samples.id;
import static org.evo4j.contract.Samples.json;
import static org.evo4j.contract.Samples.type;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.evo4j.DecodeException;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.ActionFee;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.Operation;
import org.evo4j.contract.Reference;
import org.evo4j.contract.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentRulesTest {
    private static List<String> problems(DocumentType type, Map<String, ?> values) {
        return DocumentRules.propertyProblems(type.newDocument(OWNER, values)).stream()
                .map(problem -> problem.path() + " " + problem.keyword())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'string','maxLength':2                        | '😀😀'        | 'abc'       | maxLength
            'type':'string','maxBytes':4                         | '😀'          | 'éé!'       | maxBytes
            'type':'string'                                      | 'a'           | 1           | type
            'type':'string'                                      | 'a'           | '\\ud83d'   | type
            'type':'string','pattern':'^a+$'                     | 'aa'          | 'aa\\n'     | pattern
            'type':'string','format':'uri'                       | 'https://a.b' | 'no uri'    | format
            'type':'string','format':'date-time'                 | '2026-01-02T03:04:05Z' | '2026' | format
            'type':'string','enum':['a']                         | 'a'           | 'b'         | enum
            'type':'integer','minimum':0,'maximum':200           | 200           | 201         | maximum
            'type':'integer','minimum':0,'maximum':200           | 0             | 256         | maximum
            'type':'integer','maximum':200                       | 0             | -1          | minimum
            'type':'integer','minimum':0                         | 18446744073709551615 | 18446744073709551616 | maximum
            'type':'integer'                                     | 2.0           | 2.5         | type
            'type':'integer','multipleOf':3                      | 9             | 9007199254740993 | multipleOf
            'type':'number','enum':[1,2.5]                       | 1             | 2           | enum
            'type':'number','exclusiveMinimum':0                 | 0.1           | 0           | exclusiveMinimum
            'type':'number'                                      | 1e308         | '1'         | type
            'type':'boolean'                                     | true          | 'true'      | type
            'type':'array','byteArray':true,'maxItems':2         | 'AAA='        | 'AAAA'      | maxItems
            'type':'array','byteArray':true                      | [255]         | [256]       | type
            'type':'bytes','size':2                              | 'AAA='        | 'AA=='      | minItems
            'type':'identifier'                                  | '11111111111111111111111111111111' | '111' | type
            'type':'array','items':{'type':'integer'},'uniqueItems':true | [1,2] | [1,1]       | uniqueItems
            """)
    void judgesEachKeyword(String schema, String good, String bad, String keyword) {
        DocumentType type = type("'a':{'position':0," + schema + "}", "");
        Function<String, List<PropertyProblem>> check =
                value -> DocumentRules.propertyProblems(Document.builder(type, OWNER)
                        .propertiesFromJson(json("{'a':" + value + "}"))
                        .build());

        assertThat(check.apply(good)).isEmpty();
        assertThat(check.apply(bad)).singleElement().satisfies(problem -> {
            assertThat(problem.path()).isEqualTo("/a");
            assertThat(problem.keyword()).isEqualTo(keyword);
        });
    }

    @Test
    void reportsEveryViolationWithItsPath() {
        DocumentType type = type("""
                'title':{'type':'string','position':0},
                'tags':{'type':'array','items':{'type':'string','maxLength':2},'position':1},
                'address':{'type':'object','position':2,'additionalProperties':false,'required':['city'],
                  'properties':{'city':{'type':'string','position':0},'zip':{'type':'integer','position':1}}}
                """, "'required':['title','$createdAt'],");

        assertThat(problems(
                        type,
                        Map.of("tags", List.of("ok", "long", 3), "address", Map.of("zip", "x"), "a/b", Double.NaN)))
                .containsExactly(
                        "/address/city required",
                        "/address/zip type",
                        "/a~1b additionalProperties",
                        "/tags/1 maxLength",
                        "/tags/2 type",
                        "/title required");
    }

    @Test
    void limitsAFieldTo5120Bytes() {
        DocumentType type =
                type("'t':{'type':'string','position':0},'b':{'type':'array','byteArray':true,'position':1}", "");

        assertThat(problems(type, Map.of("t", "é".repeat(2560), "b", new byte[5120])))
                .isEmpty();
        assertThat(problems(type, Map.of("t", "é".repeat(2560) + "a", "b", new byte[5121])))
                .containsExactly("/b fieldSize", "/t fieldSize");
    }

    @Test
    void takesBase58ForAnIdentifierButNotForPlainBytes() {
        DocumentType type = type(
                "'id':{'position':0," + ID
                        + "},'raw':{'type':'array','byteArray':true,'minItems':32,'maxItems':32,'position':1}",
                "");

        assertThat(problems(type, Map.of("id", id(7).toString(), "raw", id(7).toArray())))
                .isEmpty();
        assertThat(problems(type, Map.of("id", id(7).toArray(), "raw", id(7).toString())))
                .containsExactly("/raw type");
    }

    private static DocumentType withDefinition(String definition) {
        return Samples.contract("'a':{'$ref':'#/$defs/short','minLength':2,'position':0}", "").toBuilder()
                .definitions(Map.of("short", json(definition)))
                .build()
                .documentType("note");
    }

    @Test
    void appliesADefinitionAndTheKeywordsBesideItsReference() {
        DocumentType type = withDefinition("{'type':'string','maxLength':3}");

        assertThat(problems(type, Map.of("a", "abc"))).isEmpty();
        assertThat(problems(type, Map.of("a", "abcd"))).containsExactly("/a maxLength");
        assertThat(problems(type, Map.of("a", "a"))).containsExactly("/a minLength");
    }

    @ParameterizedTest
    @CsvSource({"#/$defs/short, cycle", "classpath:draft/2020-12/schema, leads nowhere", "other.json, leads nowhere"})
    void followsNoReferenceOutOfTheContractOrInCircles(String reference, String cause) {
        DocumentType type = withDefinition("{'type':'string','$ref':'" + reference + "'}");

        assertThatThrownBy(() -> problems(type, Map.of("a", "ab")))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "lowercase, OLÉ, olÉ",
        "uppercase, olé, OLé",
        "capitalize, hELLO wORLD, Hello world",
        "camelCase, XMLHttpRequest, xmlHttpRequest",
        "snakeCase, aBcDeF-g, a_bc_de_f_g",
        "homographSafeASCII, Lil-Olive, 111-011ve"
    })
    void generatesTextAsNodesDo(String function, String label, String generated) {
        DocumentType type = type(
                "'label':{'type':'string','position':0},'key':{'type':'string','position':1,"
                        + "'generatedFrom':{'function':'sys.stringTransformations." + function
                        + "','params':['label']}}",
                "'required':['key'],");

        assertThat(DocumentRules.withGeneratedProperties(type.newDocument(OWNER, Map.of("label", label)))
                        .get("key"))
                .contains(generated);
        assertThat(problems(type, Map.of("label", label))).isEmpty();
        assertThat(problems(type, Map.of("label", label, "key", generated))).isEmpty();
        assertThat(problems(type, Map.of("label", label, "key", label))).containsExactly("/key generatedFrom");
        assertThat(problems(type, Map.of())).containsExactly("/key required");
        assertThat(type.newDocument(OWNER, Map.of("label", "7", "key", "7"))
                        .with("label", label)
                        .get("key"))
                .contains(generated);
    }

    @Test
    void leavesARandomPropertyToTheNode() {
        DocumentType type = type(
                "'n':{'type':'integer','position':0,'generatedFrom':{'function':'sys.random.uniform'}}",
                "'required':['n'],");

        assertThat(problems(type, Map.of())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            CREATE    | 'creationRestrictionMode':0 | 'creationRestrictionMode':1
            CREATE    | 'creationRestrictionMode':0 | 'creationRestrictionMode':2
            REPLACE   | 'documentsMutable':true     | 'documentsMutable':false
            DELETE    | 'canBeDeleted':true         | 'canBeDeleted':false
            DELETE    | 'canBeDeleted':true         | 'canBeDeleted':'onlyWhenConsumed'
            DELETE    | 'documentsKeepHistory':false | 'documentsKeepHistory':true
            TRANSFER  | 'transferable':1            | 'transferable':0
            SET_PRICE | 'tradeMode':1               | 'tradeMode':0
            PURCHASE  | 'tradeMode':1               | 'tradeMode':0
            """)
    void namesTheOptionThatForbidsAnOperation(Operation operation, String allows, String forbids) {
        Function<String, List<Violation>> check = option -> DocumentRules.checkOperation(
                operation, type("'a':{'type':'string','position':0}", option + ","), id(9), ProtocolVersion.of(14));

        assertThat(check.apply(allows)).isEmpty();
        assertThat(check.apply(forbids))
                .singleElement()
                .asString()
                .contains(forbids.substring(1, forbids.indexOf("':")));
    }

    @Test
    void letsTheContractsOwnerCreateRestrictedDocuments() {
        DocumentType type = type("'a':{'type':'string','position':0}", "'creationRestrictionMode':1,");

        assertThat(DocumentRules.checkOperation(Operation.CREATE, type, OWNER)).isEmpty();
    }

    @Test
    void listsTheReferencesThatAProofCanSettle() {
        DocumentType type = type("""
                'to':{'type':'array','position':0,'items':{'type':'identifier','refersTo':{'type':'identity'}}},
                'meta':{'type':'object','position':1,'properties':{'app':{'type':'identifier','refersTo':{'type':'contract'}}}},
                'maybe':{'type':'identifier','position':2,'refersTo':{'type':'identity','mustExist':false}},
                'post':{'type':'identifier','position':3,'refersTo':{'type':'deletableDocument','documentType':'note'}},
                'either':{'type':'identifier','position':4,'refersTo':{'anyOf':[{'type':'identity'},{'type':'contract'}]}},
                'absent':{'type':'identifier','position':5,'refersTo':{'type':'identity'}}
                """, "");
        Document document = type.newDocument(
                OWNER,
                Map.of(
                        "to",
                        List.of(id(3), id(4)),
                        "meta",
                        Map.of("app", id(5)),
                        "maybe",
                        id(6),
                        "post",
                        id(7),
                        "either",
                        id(8)));

        assertThat(type.references())
                .extracting(reference -> reference.path() + " " + reference.target() + " " + reference.mustExist())
                .containsExactly(
                        "to IDENTITY true",
                        "meta.app CONTRACT true",
                        "maybe IDENTITY false",
                        "post DELETABLE_DOCUMENT true",
                        "either ANY_OF true",
                        "absent IDENTITY true");
        assertThat(DocumentRules.referencesToCheck(document))
                .containsExactly(
                        new ReferencedEntity("to[0]", Reference.Target.IDENTITY, id(3)),
                        new ReferencedEntity("to[1]", Reference.Target.IDENTITY, id(4)),
                        new ReferencedEntity("meta.app", Reference.Target.CONTRACT, id(5)));
    }

    @Test
    void contestsOnlyTheValuesThatMatch() {
        DocumentType type = type("'name':{'type':'string','position':0}", """
                'indices':[{'name':'short','properties':[{'name':'asc'}],'unique':true,
                  'contested':{'resolution':0,'fieldMatches':[{'field':'name','regexPattern':'^[a-z]{3,5}$'}]}}],""");

        assertThat(DocumentRules.contestedIndex(type.newDocument(OWNER, Map.of("name", "abc")))
                        .map(Index::name))
                .contains("short");
        assertThat(DocumentRules.contestedIndex(type.newDocument(OWNER, Map.of("name", "abcdef"))))
                .isEmpty();
        assertThat(DocumentRules.contestedIndex(type.newDocument(OWNER, Map.of())))
                .isEmpty();
    }

    @Test
    void readsActionFees() {
        String property = "'a':{'type':'string','position':0}";
        DocumentType scaled =
                type(property, "'actionFees':{'update_price':{'owner':5,'moderators':7},'delete':{'owner':0}},");

        assertThat(scaled.actionFee(Operation.SET_PRICE)).contains(new ActionFee(5, 7, true));
        assertThat(scaled.actionFee(Operation.DELETE)).isEmpty();
        assertThat(scaled.actionFee(Operation.CREATE)).isEmpty();
        assertThat(type(property, "'actionFees':{'pricing':'fixed','create':{'owner':5}},")
                        .actionFee(Operation.CREATE))
                .contains(new ActionFee(5, 0, false));
    }
}
