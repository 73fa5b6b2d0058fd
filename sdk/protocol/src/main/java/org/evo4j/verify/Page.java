package org.evo4j.verify;

import java.util.List;
import org.evo4j.document.Document;

/**
 * One answer to a query.
 *
 * @param more whether the limit cut it short. If not, every other document is proved not to match
 */
public record Page(List<Document> documents, boolean more) {
    public Page {
        documents = List.copyOf(documents);
    }
}
