package org.evo4j.client;

import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.transition.SignedTransition;

/** The writes of documents. {@link Writes} says what every one of them has in common. */
public sealed interface DocumentWrites extends Writes permits PlatformClient {
    /** Signs the create of a new document, whose revision is unset or 1. It reserves a nonce and sends nothing. The id of the document is {@link SignedTransition#documentId()}. */
    SignedTransition prepareDocumentCreate(Document document, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentCreate(Document, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentCreate(Document document, Author author) {
        return prepareDocumentCreate(document, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentCreate(Document document, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentCreate(document, author, options));
    }

    /** Calls {@link #documentCreate(Document, Author, WriteOptions)} with no options. */
    default Outcome documentCreate(Document document, Author author) {
        return documentCreate(document, author, WriteOptions.defaults());
    }

    /** Signs a replace with a document that was fetched and then {@linkplain Document#edit edited}, so that its revision is 2 or more. It reserves a nonce and sends nothing. */
    SignedTransition prepareDocumentReplace(Document document, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentReplace(Document, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentReplace(Document document, Author author) {
        return prepareDocumentReplace(document, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentReplace(Document document, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentReplace(document, author, options));
    }

    /** Calls {@link #documentReplace(Document, Author, WriteOptions)} with no options. */
    default Outcome documentReplace(Document document, Author author) {
        return documentReplace(document, author, WriteOptions.defaults());
    }

    /** Signs the delete of a fetched document, or of an {@code indexOnly} one with all the values that it was created with. It reserves a nonce and sends nothing. */
    SignedTransition prepareDocumentDelete(Document document, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentDelete(Document, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentDelete(Document document, Author author) {
        return prepareDocumentDelete(document, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentDelete(Document document, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentDelete(document, author, options));
    }

    /** Calls {@link #documentDelete(Document, Author, WriteOptions)} with no options. */
    default Outcome documentDelete(Document document, Author author) {
        return documentDelete(document, author, WriteOptions.defaults());
    }

    /** Signs the delete of one of the author's documents, without fetching it. It reserves a nonce and sends nothing. */
    SignedTransition prepareDocumentDelete(
            DocumentType type, Identifier documentId, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentDelete(DocumentType, Identifier, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentDelete(DocumentType type, Identifier documentId, Author author) {
        return prepareDocumentDelete(type, documentId, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentDelete(DocumentType type, Identifier documentId, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentDelete(type, documentId, author, options));
    }

    /** Calls {@link #documentDelete(DocumentType, Identifier, Author, WriteOptions)} with no options. */
    default Outcome documentDelete(DocumentType type, Identifier documentId, Author author) {
        return documentDelete(type, documentId, author, WriteOptions.defaults());
    }

    /** Signs the transfer of a fetched document to another identity. It reserves a nonce and sends nothing. */
    SignedTransition prepareDocumentTransfer(
            Document document, Identifier recipientId, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentTransfer(Document, Identifier, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentTransfer(Document document, Identifier recipientId, Author author) {
        return prepareDocumentTransfer(document, recipientId, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentTransfer(Document document, Identifier recipientId, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentTransfer(document, recipientId, author, options));
    }

    /** Calls {@link #documentTransfer(Document, Identifier, Author, WriteOptions)} with no options. */
    default Outcome documentTransfer(Document document, Identifier recipientId, Author author) {
        return documentTransfer(document, recipientId, author, WriteOptions.defaults());
    }

    /** Signs an offer to sell a fetched document for a price in credits. It reserves a nonce and sends nothing. */
    SignedTransition prepareDocumentSetPrice(Document document, long price, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentSetPrice(Document, long, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentSetPrice(Document document, long price, Author author) {
        return prepareDocumentSetPrice(document, price, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentSetPrice(Document document, long price, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentSetPrice(document, price, author, options));
    }

    /** Calls {@link #documentSetPrice(Document, long, Author, WriteOptions)} with no options. */
    default Outcome documentSetPrice(Document document, long price, Author author) {
        return documentSetPrice(document, price, author, WriteOptions.defaults());
    }

    /** Signs the purchase of a fetched document at its price, unless that is above {@code maxPrice} credits. It reserves a nonce and sends nothing. */
    SignedTransition prepareDocumentPurchase(Document document, long maxPrice, Author author, WriteOptions options);

    /** Calls {@link #prepareDocumentPurchase(Document, long, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareDocumentPurchase(Document document, long maxPrice, Author author) {
        return prepareDocumentPurchase(document, maxPrice, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome documentPurchase(Document document, long maxPrice, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareDocumentPurchase(document, maxPrice, author, options));
    }

    /** Calls {@link #documentPurchase(Document, long, Author, WriteOptions)} with no options. */
    default Outcome documentPurchase(Document document, long maxPrice, Author author) {
        return documentPurchase(document, maxPrice, author, WriteOptions.defaults());
    }
}
