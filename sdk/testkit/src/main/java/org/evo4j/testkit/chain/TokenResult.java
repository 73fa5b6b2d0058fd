package org.evo4j.testkit.chain;

import java.util.Map;

/**
 * What a token action does when it runs.
 *
 * @param history the properties of its history document, apart from the token and the public note
 */
record TokenResult(State state, Map<String, Object> history) {}
