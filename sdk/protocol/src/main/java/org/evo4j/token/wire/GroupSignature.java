package org.evo4j.token.wire;

import org.evo4j.Identifier;

/** Makes a transition one member's signature on an action of the group at a position of its contract. */
public record GroupSignature(int position, Identifier actionId, boolean proposer) {}
