package org.evo4j;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Group;
import org.evo4j.contract.Samples;
import org.evo4j.contract.Token;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.Timestamp;
import org.evo4j.draft.DraftContractCreate;
import org.evo4j.draft.DraftContractUpdate;
import org.evo4j.draft.Drafts;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.ContractPlan;
import org.evo4j.support.Corpus;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Json;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Replays its seeds, and inputs that once failed, in every build. {@code JAZZER_FUZZ=1} searches from them for 90
 * seconds, with one target a run.
 */
class DecoderFuzzTest {
    private static final DocumentType EVERYTHING = Samples.type("""
            'text':{'type':'string','maxLength':9,'pattern':'^a+$','position':0},
            'small':{'type':'integer','minimum':-5,'maximum':300,'position':1},
            'large':{'type':'integer','minimum':0,'position':2},
            'real':{'type':'number','multipleOf':0.5,'position':3},
            'who':{'type':'identifier','refersTo':{'type':'identity'},'position':4},
            'hash':{'type':'bytes','size':3,'position':5},
            'blobs':{'type':'array','items':{'type':'array','byteArray':true},'uniqueItems':true,'position':6},
            'inner':{'type':'object','position':7,'required':['on'],'properties':{'on':{'type':'boolean'},'uri':{'type':'string','format':'uri'}}},
            'late':{'type':'boolean','requiredSince':2,'position':8}
            """, "'tradeMode':1,'required':['small','late'],");

    /** Uses the keywords that the committed vectors lack. */
    private static final DataContract ELABORATE = EVERYTHING.contract().toBuilder()
            .documentSchema("name", Samples.schema("'label':{'$ref':'#/$defs/label','position':0}", """
                    'documentsMutable':false,'actionFees':{'create':{'owner':1}},'tokenCost':{'create':{'tokenPosition':0,'amount':1}},
                    'indices':[{'name':'i','properties':[{'label':'asc'}],'unique':true,
                      'contested':{'resolution':0,'fieldMatches':[{'field':'label','regexPattern':'^([a-z]|\\\\d){3,9}$'}]}}],"""))
            .definitions(Map.of("label", Samples.json("{'type':'string','maxLength':9,'enum':['abc']}")))
            .groups(Map.of(
                    0, Group.fromJson(Samples.json("{'members':{'" + Samples.OWNER + "':1},'requiredPower':1}"))))
            .tokens(Map.of(0, Token.fromJson(Samples.json("""
                    {'conventions':{},'distributionRules':{'perpetualDistribution':{'distributionRecipient':'contractOwner',
                     'distributionType':{'$type':'blockBasedDistribution','interval':100,'function':{'$type':'fixedAmount','amount':1}}}}}"""))))
            .keywords(List.of("names"))
            .description("Names")
            .build();

    static Stream<byte[]> transitions() {
        ContractDelta delta = ContractDelta.builder(ELABORATE)
                .newDocumentType("a", EVERYTHING.schema())
                .addKeyword("new")
                .description("d")
                .build();
        return Stream.concat(
                vectors("transitions"),
                Stream.of(new DraftContractCreate(ELABORATE, 1, 0), new DraftContractUpdate(Samples.OWNER, delta, 1, 0))
                        .map(draft -> SignedTransition.of(draft, 1, Bytes.of(new byte[65]))
                                .toBytes()));
    }

    static Stream<byte[]> contracts() {
        return Stream.concat(vectors("contracts"), Stream.of(ELABORATE.toBytes()));
    }

    static Stream<byte[]> documents() {
        Map<String, Object> values = Map.of(
                "text",
                "aa",
                "small",
                -5,
                "large",
                1L << 40,
                "real",
                1.5,
                "who",
                Samples.OWNER,
                "hash",
                new byte[3],
                "blobs",
                List.of(new byte[2]),
                "inner",
                Map.of("on", true, "uri", "a:b"),
                "late",
                true);
        return IntStream.rangeClosed(0, 3)
                .mapToObj(format -> Document.builder(EVERYTHING, Samples.OWNER)
                        .id(Samples.id(3))
                        .format(format)
                        .contractVersion(2)
                        .timestamp(Timestamp.CREATED_AT, 1)
                        .price(OptionalLong.of(9))
                        .properties(values)
                        .build()
                        .toBytes());
    }

    private static Stream<byte[]> vectors(String file) {
        return Corpus.vectors(file).stream().map(row -> Corpus.hex(row, "hex"));
    }

    @MethodSource("transitions")
    @FuzzTest(maxDuration = "90s")
    void transition(byte[] bytes) {
        for (Function<byte[], SignedTransition> decoder :
                List.<Function<byte[], SignedTransition>>of(SignedTransition::fromBytes, Drafts::decode)) {
            attempt(bytes, decoder)
                    .filter(signed -> signed.kind() != TransitionKind.OTHER)
                    .ifPresent(signed -> {
                        byte[] canonical = SignedTransition.of(signed.transition(), signed.keyId(), signed.signature())
                                .toBytes();
                        assertThat(signed.toBytes()).isEqualTo(bytes);
                        assertThat(decoder.apply(canonical).transition()).isEqualTo(signed.transition());
                        assertThat(Json.write(signed.toMap()))
                                .contains(signed.hash().toHex());
                    });
        }
    }

    @MethodSource("contracts")
    @FuzzTest(maxDuration = "90s")
    void contract(byte[] bytes) {
        attempt(bytes, DataContract::fromBytes).ifPresent(contract -> {
            assertThat(DataContract.fromBytes(contract.toBytes())).isEqualTo(contract);
            assertThat(Json.write(contract.toMap())).contains(contract.id().toString());
            assertThat(ContractPlan.forUpdate(ELABORATE, contract, ProtocolVersion.LATEST)
                            .toString())
                    .doesNotContain("\u001b");
            attempt(contract, DataContract::documentTypes)
                    .orElse(List.of())
                    .forEach(type -> attempt(
                            type.newDocument(Samples.OWNER, Map.of("text", "a", "real", 1, "small", 1, "label", "abc")),
                            DocumentRules::checkProperties));
        });
    }

    @MethodSource("documents")
    @FuzzTest(maxDuration = "90s")
    void document(byte[] bytes) {
        attempt(bytes, stored -> Document.fromBytes(EVERYTHING, stored)).ifPresent(document -> {
            assertThat(Document.fromBytes(EVERYTHING, document.toBytes())).isEqualTo(document);
            assertThat(DocumentRules.checkProperties(document))
                    .allMatch(violation -> violation.path().startsWith("/"));
        });
    }

    private static <I, O> Optional<O> attempt(I input, Function<I, O> step) {
        try {
            return Optional.ofNullable(input).map(step);
        } catch (DecodeException | UpgradeRequiredException refused) {
            return Optional.empty();
        }
    }
}
