package org.evo4j.testkit.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.proof.BlockInfo;

/** The hashes with which an identity announces a name before it reveals it. */
public final class Preorders {
    /** How long a preorder without a salt is kept. */
    static final Duration LIFE = Duration.ofHours(1);

    private static final int TOO_YOUNG = 40142;
    private static final int NOT_FIRST = 40149;

    private Preorders() {}

    /** Whether anyone at all has announced the name with this salt. */
    static boolean hasSalted(State state, Bytes salt, String name, BlockInfo block) {
        return !with(state, "saltedDomainHash", hash(salt, name), block).isEmpty();
    }

    /**
     * Deletes the preorder that entitles an identity to a name.
     *
     * @param contested whether a vote decides between rivals, rather than the order of their preorders
     */
    static State consume(State state, Identifier owner, String name, boolean contested, BlockInfo block) {
        Bytes nameHash = hash(Bytes.EMPTY, name);
        // A copy of someone's hashes under another owner does not count.
        List<Document> valid = with(state, "nameHash", nameHash, block).stream()
                .filter(each -> hash(each.ownerId().bytes(), name)
                        .equals(each.properties().get("ownerNameHash")))
                .toList();
        Document own = valid.stream()
                .filter(each -> each.ownerId().equals(owner))
                .findFirst()
                .orElseThrow(() -> notFound(nameHash));
        if (height(own) == block.height()) {
            throw Refusal.byCode(Refusal.Stage.LATE, TOO_YOUNG, "the preorder must be from an earlier block");
        }
        if (!contested && valid.stream().anyMatch(rival -> height(rival) < height(own))) {
            throw Refusal.byCode(Refusal.Stage.LATE, NOT_FIRST, "another identity preordered the name earlier");
        }
        return store(state, block).remove(state, own.id());
    }

    private static Refusal notFound(Bytes nameHash) {
        return Refusal.late(
                ErrorKind.REFERENCED_ENTITY_NOT_FOUND, Identifier.of(nameHash.toArray()), "identity", "$creatorId");
    }

    private static List<Document> with(State state, String property, Bytes hash, BlockInfo block) {
        return store(state, block).indexedBy(state, List.of(property), List.of(hash));
    }

    private static Bytes hash(Bytes prefix, String name) {
        return Bytes.of(Hashes.doubleSha256(
                new ByteWriter().raw(prefix).raw(name.getBytes(UTF_8)).toArray()));
    }

    private static long height(Document preorder) {
        return preorder.timestamp(Timestamp.CREATED_AT_BLOCK_HEIGHT).orElseThrow();
    }

    private static DocumentStore store(State state, BlockInfo block) {
        return NameContract.store(state, NameContract.PREORDER, block);
    }
}
