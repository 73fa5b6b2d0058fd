package org.evo4j.outbox;

import org.evo4j.Identifier;

/**
 * An author's credits, as an outbox last read them.
 *
 * @param identityId the author
 * @param credits its proved balance
 * @param low whether that is below {@link OutboxBuilder#lowBalance}
 * @since 0.2.0
 */
public record IdentityBalance(Identifier identityId, long credits, boolean low) {}
