package org.evo4j.client.state;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.proof.BlockInfo;
import org.evo4j.query.InvalidQueryException;

/**
 * Recognises, in bounded memory, a document that a stream has met and that an edit has since moved ahead of it.
 *
 * <p>It holds the first ids and the latest. The latest catch short moves. The first show whether documents come back
 * from further away than the latest reach, in which case the stream might never end.
 */
final class MetDocuments {
    private final List<String> sortedBy;
    private final BlockInfo start;
    private final int half;
    private final Set<Identifier> first = new HashSet<>();
    private final Set<Identifier> latest = new LinkedHashSet<>();
    private boolean forgotSome;
    private int cameBackLate;

    MetDocuments(List<String> sortedBy, BlockInfo start, int capacity) {
        this.sortedBy = sortedBy;
        this.start = start;
        this.half = capacity / 2;
    }

    /** Notes a document, and returns whether to pass it on. */
    boolean add(Document document) {
        if (sortedBy.stream().allMatch(field -> field.startsWith("$creat"))) {
            return true; // Its place never changes.
        }
        Identifier id = document.id();
        if (first.contains(id)) {
            cameBackLate += forgotSome ? 1 : 0;
            return false;
        }
        if (latest.contains(id) || (forgotSome && mayBeForgotten(document))) {
            return false;
        }
        (first.size() < half ? first : latest).add(id);
        if (latest.size() > half) {
            latest.remove(latest.iterator().next());
            forgotSome = true;
        }
        return true;
    }

    private boolean mayBeForgotten(Document document) {
        if (document.revision().orElse(1) == 1) {
            return false;
        }
        long time = start.time().toEpochMilli();
        if (movedAfter(document, Timestamp.UPDATED_AT, time)
                || movedAfter(document, Timestamp.TRANSFERRED_AT, time)
                || movedAfter(document, Timestamp.UPDATED_AT_BLOCK_HEIGHT, start.height())
                || movedAfter(document, Timestamp.TRANSFERRED_AT_BLOCK_HEIGHT, start.height())) {
            return true;
        }
        boolean editsAreDated = Stream.of(Timestamp.UPDATED_AT, Timestamp.UPDATED_AT_BLOCK_HEIGHT)
                .anyMatch(stamp -> sortedBy.contains(stamp.fieldName()));
        if (!editsAreDated && cameBackLate > half / 2) {
            throw new InvalidQueryException("edits of " + sortedBy + " have moved more documents of " + document.type()
                    + " ahead of the stream than it can remember; read in the order of ids, or collect the ids first"
                    + " and edit afterwards");
        }
        return false;
    }

    private boolean movedAfter(Document document, Timestamp stamp, long moment) {
        return sortedBy.contains(stamp.fieldName()) && document.timestamp(stamp).orElse(0) > moment;
    }
}
