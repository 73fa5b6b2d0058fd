package org.evo4j.document;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Maps a record component to a property of another name, or to a system field such as {@code $id} or {@code
 * $createdAt}. System fields are filled when a document is read and ignored when one is written.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface PropertyName {
    /** Returns the name in the schema. */
    String value();
}
