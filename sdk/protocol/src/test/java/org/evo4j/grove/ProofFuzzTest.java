package org.evo4j.grove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.grove.Sketch.item;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteWriter;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds in every build. {@code JAZZER_FUZZ=1} searches from them for two minutes. */
class ProofFuzzTest {
    private static final Sketch LEAVES = item("d").between(item("b"), item("f"));
    private static final byte[] HONEST = Sketch.concat(
            new byte[] {1}, Sketch.layer(Sketch.tree("t", false, LEAVES.hash()).ops(), Map.of("t", LEAVES.layer())));
    private static final GroveProof TRUTH = GroveProof.parse(HONEST);

    static Stream<byte[]> seeds() {
        byte[] element = Bytes.fromHex("1701017203040200000101017800").toArray();
        byte[] hash = MerkHash.combine(MerkHash.value(element), LEAVES.hash());
        Stream<byte[]> layers = Stream.of(
                LEAVES.hidden().layer(),
                LEAVES.collapsed().layer(),
                Sketch.boundary("d")
                        .between(item("b").collapsed(), item(0x20, "f"))
                        .layer(),
                Sketch.tree("t", true, MerkHash.empty()).layer(),
                Sketch.node(0x1c, "t", element, hash, hash, new byte[] {8, 2, 3}, LEAVES.hash())
                        .layer(),
                Sketch.node(0x63, "k", Sketch.itemBytes("v"), hash, hash, new byte[24])
                        .layer());
        byte[] old = new ByteWriter().u8(0).bytes(LEAVES.ops()).u8(0).u8(1).toArray();
        return Stream.concat(Stream.of(HONEST, old), layers.map(layer -> Sketch.concat(new byte[] {1}, layer)));
    }

    @MethodSource("seeds")
    @FuzzTest(maxDuration = "2m")
    void anyBytesAreRefusedOrTellTheTruth(byte[] bytes) {
        if (bytes == null) {
            return;
        }
        attempt(() -> GroveProof.parse(bytes)).ifPresent(proof -> {
            for (boolean ascending : new boolean[] {true, false}) {
                Query nested = Query.all(ascending).withSubquery(Query.all(ascending));
                for (PathQuery query : List.of(
                        new PathQuery(nested, 2),
                        new PathQuery(nested, 9),
                        PathQuery.element(List.of(Sketch.text("t"), Sketch.text("c"))))) {
                    Stream.of(attempt(() -> proof.answer(query)), attempt(() -> proof.answerPart(query)))
                            .flatMap(Optional::stream)
                            .filter(matches -> proof.root().equals(TRUTH.root()))
                            .forEach(matches -> assertThat(matches.found())
                                    .isEqualTo(TRUTH.answerPart(query).found()));
                }
            }
        });
    }

    private static <T> Optional<T> attempt(Supplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (DecodeException | UpgradeRequiredException refused) {
            return Optional.empty();
        }
    }
}
