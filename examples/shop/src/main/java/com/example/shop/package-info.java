/** A shop that keeps its orders in a database, and publishes a receipt for each on Dash Platform exactly once. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
