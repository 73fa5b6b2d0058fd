package org.evo4j.write;

import org.evo4j.Identifier;
import org.evo4j.document.Document;

/**
 * An operation on one document.
 *
 * @since 0.2.0
 */
public interface DocumentRequest extends WriteRequest {
    /** Returns the document that is written or acted on. */
    Document document();

    /**
     * Creates a document.
     *
     * @param document a new one, whose revision is unset or 1
     */
    record Create(Document document) implements DocumentRequest {}

    /**
     * Replaces all properties of a document.
     *
     * @param document a fetched one after {@link Document#edit}
     */
    record Replace(Document document) implements DocumentRequest {}

    /**
     * Deletes a document.
     *
     * @param document one of the author's; only its type, id and owner are used. If the type is {@code indexOnly}, all its values are used in place of the id
     */
    record Delete(Document document) implements DocumentRequest {}

    /**
     * Gives a document to another identity.
     *
     * @param document as it was fetched
     * @param recipientId its next owner
     */
    record Transfer(Document document, Identifier recipientId) implements DocumentRequest {}

    /**
     * Offers a document for sale.
     *
     * @param document as it was fetched
     * @param price in credits
     */
    record SetPrice(Document document, long price) implements DocumentRequest {}

    /**
     * Buys a document at its price.
     *
     * @param document as it was fetched
     * @param maxPrice the most credits to pay
     */
    record Purchase(Document document, long maxPrice) implements DocumentRequest {}
}
