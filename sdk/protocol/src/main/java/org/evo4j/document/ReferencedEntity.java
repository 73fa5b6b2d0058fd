package org.evo4j.document;

import org.evo4j.Identifier;
import org.evo4j.contract.Reference;

/**
 * An identity or contract that a document points at, and that must exist for the document to be written.
 *
 * @param path the dotted path of the value, with the index of an array's item, such as {@code mentions[2]}
 * @param target {@link Reference.Target#IDENTITY} or {@link Reference.Target#CONTRACT}
 * @param id the value
 */
public record ReferencedEntity(String path, Reference.Target target, Identifier id) {}
