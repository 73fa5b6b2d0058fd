/** A client and an outbox as Spring Boot beans, set up from {@code evo4j.*} properties. */
@NullMarked
package org.evo4j.spring;

import org.jspecify.annotations.NullMarked;
