"""agrega"""
