/** `platter/gcos8` */
export {};
