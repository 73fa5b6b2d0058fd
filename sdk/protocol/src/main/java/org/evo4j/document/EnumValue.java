package org.evo4j.document;

/**
 * A constant of an enum that stands for other text than its name, such as {@code pending-review}. It may be given
 * wherever that text may: in a record, in a map of properties or in a query.
 *
 * @since 0.2.0
 */
public interface EnumValue {
    /** Returns the text that documents hold. */
    String value();
}
