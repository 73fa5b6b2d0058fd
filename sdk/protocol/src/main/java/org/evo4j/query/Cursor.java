package org.evo4j.query;

import org.evo4j.Identifier;

/**
 * Where results start. The document must still exist, since its fields say where that is.
 *
 * @param id the document's id
 * @param included whether that document is itself a result
 */
public record Cursor(Identifier id, boolean included) {}
