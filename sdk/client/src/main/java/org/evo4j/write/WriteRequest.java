package org.evo4j.write;

import org.evo4j.client.PlatformClient;

/**
 * One operation, without a nonce or a signature. Give it to {@link PlatformClient#prepare}, or to an outbox through
 * {@code Write.of}. Later releases add requests; an application cannot.
 *
 * @see DocumentRequest
 * @see ContractRequest
 * @see CreditRequest
 * @see IdentityRequest
 * @see TokenRequest
 * @see NameRequest
 * @since 0.2.0
 */
public interface WriteRequest {}
