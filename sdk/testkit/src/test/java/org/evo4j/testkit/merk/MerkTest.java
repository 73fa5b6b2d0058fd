package org.evo4j.testkit.merk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.grove.Element;
import org.evo4j.grove.GroveProof;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.junit.jupiter.api.Test;

class MerkTest {
    private static final ProtocolVersion OLD = ProtocolVersion.of(11);

    @Test
    void provedAnswersAgreeWithASortedMap() {
        Random random = new Random(1);
        NavigableMap<Bytes, Bytes> model = new TreeMap<>();
        Merk tree = Merk.EMPTY.put(List.of(key(random)), Merk.EMPTY);
        Bytes top = tree.root.entry.key;
        for (int step = 0; step < 3_000; step++) {
            Bytes key = key(random);
            if (random.nextInt(3) == 0) {
                model.remove(key);
                tree = tree.remove(List.of(top, key), 1);
            } else {
                model.put(key, Bytes.of(("value " + step).getBytes(UTF_8)));
                tree = tree.put(List.of(top, key), new Stored.Item(model.get(key)));
            }
            boolean ascending = random.nextBoolean();
            Query query =
                    Query.of(List.of(QueryItem.gap(key(random), key(random)), QueryItem.key(key(random))), ascending);
            PathQuery limited = PathQuery.of(List.of(top), query).withLimit(1 + random.nextInt(20));
            List<Bytes> expected = (ascending ? model : model.descendingMap())
                    .keySet().stream()
                            .filter(query::contains)
                            .limit(limited.limit())
                            .map(model::get)
                            .toList();

            GroveProof proof =
                    GroveProof.parse(tree.prove(List.of(limited), step % 2 == 0 ? OLD : ProtocolVersion.LATEST));
            assertThat(proof.root()).isEqualTo(Bytes.of(tree.rootHash()));
            assertThat(proof.answer(limited).found().stream().map(match -> ((Element.Item) match.element()).value()))
                    .isEqualTo(expected);
            assertThat(tree.items(limited)).isEqualTo(expected);
        }
    }

    @Test
    void aWriteCopiesOnlyItsPathAndLeavesTheOldTreeAlone() {
        Merk tree = Merk.EMPTY;
        for (int i = 0; i < 20_000; i++) {
            tree = tree.put(List.of(number(i)), new Stored.Sum(i));
        }
        byte[] root = tree.rootHash();
        Merk next = tree.remove(List.of(number(7)), 0).put(List.of(number(20_000)), new Stored.Sum(1));

        Set<Node> fresh = nodes(next.root).collect(Collectors.toSet());
        nodes(tree.root).forEach(fresh::remove);
        assertThat(fresh).hasSizeLessThan(40);
        assertThat(Node.height(next.root)).isLessThanOrEqualTo(16);
        assertThat(tree.rootHash()).isEqualTo(root).isNotEqualTo(next.rootHash());
        assertThat(tree.get(List.of(number(7)))).isEqualTo(new Stored.Sum(7));
    }

    @Test
    void aValueOf64KiBIsProvedInTheLongForm() {
        Bytes value = Bytes.of(new byte[1 << 16]);
        PathQuery query = PathQuery.element(List.of(number(1)));
        byte[] proof = Merk.EMPTY
                .put(List.of(number(1)), new Stored.Item(value))
                .prove(List.of(query), ProtocolVersion.LATEST);

        assertThat(GroveProof.parse(proof).answer(query).found().get(0).element())
                .isEqualTo(Element.item(value));
    }

    private static Stream<Node> nodes(Node node) {
        return node == null
                ? Stream.empty()
                : Stream.concat(Stream.of(node), Stream.concat(nodes(node.left), nodes(node.right)));
    }

    private static Bytes number(int number) {
        return Bytes.of(ByteBuffer.allocate(4).putInt(number).array());
    }

    /** Short keys over few values, so that empty keys, prefixes and neighbours all occur. */
    private static Bytes key(Random random) {
        byte[] key = new byte[random.nextInt(4)];
        for (int i = 0; i < key.length; i++) {
            key[i] = (byte) random.nextInt(4);
        }
        return Bytes.of(key);
    }
}
